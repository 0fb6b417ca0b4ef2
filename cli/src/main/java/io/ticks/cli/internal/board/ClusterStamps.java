package io.ticks.cli.internal.board;

import io.ticks.client.Batches;
import io.ticks.client.Cluster;
import io.ticks.client.RecordKind;
import io.ticks.client.TopicReader;
import io.ticks.control.BoardEndpoint;
import io.ticks.control.StampFeed;
import io.ticks.errors.InputException;
import io.ticks.schemas.Trigger;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.apache.avro.generic.IndexedRecord;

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
    for (IndexedRecord record : reader.poll(timeout)) {
      for (IndexedRecord single : Batches.singles(record)) {
        Trigger trigger = (Trigger) single;
        BoardEndpoint board = boards.get(trigger.getTelescopeId());
        if (board != null) {
          long nanos = trigger.getTaiSeconds() * 1_000_000_000 + trigger.getNanoseconds();
          taker.accept(new Stamp(board, nanos, trigger.getSpi()));
        }
      }
    }
  }

  @Override
  public void close() {
    reader.close();
  }
}
