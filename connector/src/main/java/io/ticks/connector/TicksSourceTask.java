package io.ticks.connector;

import io.ticks.connector.internal.converter.TaskCancellation;
import io.ticks.connector.internal.records.SourceOffsets;
import io.ticks.connector.internal.udp.BoardAddress;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.kafka.connect.source.SourceRecord;
import org.apache.kafka.connect.source.SourceTask;
import org.jspecify.annotations.Nullable;

/** Receives on some of the connector's ports. Connect makes it; there is no need to name it. */
public final class TicksSourceTask extends SourceTask {
  private @Nullable TaskSession session;

  @Override
  public String version() {
    return TicksSourceConnector.VERSION;
  }

  @Override
  public void start(Map<String, String> settings) {
    TaskCancellation.watch(context.offsetStorageReader());
    TicksSourceConfig config = new TicksSourceConfig(settings);
    List<Integer> ids = config.boards().stream().map(BoardAddress::telescopeId).toList();
    Map<Map<String, String>, Map<String, Object>> offsets =
        context.offsetStorageReader().offsets(ids.stream().map(SourceOffsets::partition).toList());
    Map<Integer, Map<String, ?>> stored = new HashMap<>();
    for (int id : ids) {
      Map<String, Object> offset = offsets.get(SourceOffsets.partition(id));
      if (offset != null) {
        stored.put(id, offset);
      }
    }
    session = new TaskSession(config, stored);
  }

  @Override
  public @Nullable List<SourceRecord> poll() throws InterruptedException {
    List<SourceRecord> records = session == null ? List.of() : session.poll();
    return records.isEmpty() ? null : records;
  }

  @Override
  public void stop() {
    TaskCancellation.forget();
    if (session != null) {
      session.close();
      session = null;
    }
  }
}
