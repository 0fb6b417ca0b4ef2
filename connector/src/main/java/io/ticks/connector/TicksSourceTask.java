package io.ticks.connector;

import io.ticks.connector.internal.converter.TaskCancellation;
import io.ticks.connector.internal.records.SentRecord;
import io.ticks.connector.internal.records.SourceOffsets;
import io.ticks.connector.internal.records.TaskOffset;
import io.ticks.connector.internal.udp.BoardAddress;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.apache.kafka.connect.source.SourceRecord;
import org.apache.kafka.connect.source.SourceTask;
import org.jspecify.annotations.Nullable;

/** Receives on some of the connector's ports. Connect makes it; there is no need to name it. */
public final class TicksSourceTask extends SourceTask {
  private @Nullable SessionQueue sessions;

  @Override
  public String version() {
    return TicksSourceConnector.VERSION;
  }

  @Override
  public void start(Map<String, String> settings) {
    TaskCancellation.watch(context.offsetStorageReader());
    TicksSourceConfig config = new TicksSourceConfig(settings);
    sessions = WorkerSessions.OF_THIS_WORKER.start(config, storedOffsets(config));
  }

  private Map<Integer, Map<String, ?>> storedOffsets(TicksSourceConfig config) {
    List<Integer> ids = config.boards().stream().map(BoardAddress::telescopeId).toList();
    List<Map<String, String>> ofTasks =
        config.allTelescopeIds().stream().map(TaskOffset::partition).toList();
    Map<Map<String, String>, Map<String, Object>> offsets =
        context
            .offsetStorageReader()
            .offsets(
                Stream.concat(ids.stream().map(SourceOffsets::partition), ofTasks.stream())
                    .toList());
    List<Map<String, Object>> tasks =
        ofTasks.stream().map(offsets::get).filter(Objects::nonNull).toList();
    Map<Integer, Map<String, ?>> stored = new HashMap<>();
    for (int id : ids) {
      Map<String, Object> offset = offsets.get(SourceOffsets.partition(id));
      if (offset != null) {
        stored.put(id, TaskOffset.newest(id, offset, tasks));
      }
    }
    return stored;
  }

  @Override
  public @Nullable List<SourceRecord> poll() throws InterruptedException {
    List<SourceRecord> records = sessions == null ? List.of() : sessions.poll();
    return records.isEmpty() ? null : records;
  }

  @Override
  public void commitRecord(SourceRecord record, @Nullable RecordMetadata metadata) {
    if (record instanceof SentRecord sent) {
      sent.acknowledge();
    }
  }

  @Override
  public void stop() {
    SessionQueue stopped = sessions;
    sessions = null;
    if (stopped != null) {
      WorkerSessions.OF_THIS_WORKER.stop(
          stopped, StopCause.find(() -> storedOffsets(stopped.config())));
    }
    TaskCancellation.forget();
  }
}
