package io.ticks.cli.internal.board;

import io.ticks.client.Cluster;
import io.ticks.client.LoggedSegment;
import io.ticks.client.Reading;
import io.ticks.client.RecordKind;
import io.ticks.client.TopicReader;
import io.ticks.control.BoardEndpoint;
import io.ticks.control.StampFeed;
import io.ticks.errors.InputException;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/** Boards' stamps as a running receiver publishes them. */
record ClusterStamps(TopicReader reader, Map<Integer, BoardEndpoint> boards) implements StampFeed {
  static ClusterStamps open(Cluster cluster, List<BoardEndpoint> boards, Consumer<String> warnings)
      throws InterruptedException {
    Map<Integer, BoardEndpoint> byId = new HashMap<>();
    for (BoardEndpoint board : boards) {
      if (board.telescopeId() == null) {
        throw new InputException("Kafka knows boards by telescope; give --array FILE [--only ID].");
      }
      byId.put(board.telescopeId(), board);
    }
    cluster.requireReachable();
    var types = RecordKind.types(cluster.topics(), RecordKind.TRIGGERS);
    return new ClusterStamps(TopicReader.open(cluster, types, false, warnings), byId);
  }

  @Override
  public void poll(Duration timeout, Consumer<Stamp> taker) throws InterruptedException {
    for (Reading reading : reader.read(timeout)) {
      LoggedSegment segment = (LoggedSegment) reading;
      BoardEndpoint board = boards.get(segment.telescopeId());
      for (int i = 0; board != null && i < segment.size(); i++) {
        taker.accept(new Stamp(board, segment.stampNanos(i), segment.spi(i)));
      }
    }
  }

  @Override
  public void close() {
    reader.close();
  }
}
