package io.ticks.connector;

import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toList;

import io.ticks.connector.internal.records.SourceOffsets;
import io.ticks.connector.internal.records.TaskOffset;
import io.ticks.connector.internal.udp.BoardAddress;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.apache.kafka.common.config.Config;
import org.apache.kafka.common.config.ConfigDef;
import org.apache.kafka.common.config.ConfigValue;
import org.apache.kafka.connect.connector.Task;
import org.apache.kafka.connect.errors.ConnectException;
import org.apache.kafka.connect.source.ExactlyOnceSupport;
import org.apache.kafka.connect.source.SourceConnector;
import org.jspecify.annotations.Nullable;

/** Receives the bunches of TiCkS boards by UDP and publishes their triggers. */
public final class TicksSourceConnector extends SourceConnector {
  static final String VERSION =
      Objects.requireNonNullElse(
          TicksSourceConnector.class.getPackage().getImplementationVersion(), "unpackaged");

  /**
   * Connect's own settings that a connector cannot supply for itself, with what to give and why.
   * Without them it would show RUNNING, and publish nothing or the wrong bytes.
   */
  private static final Map<String, String> REQUIRED_OF_CONNECT =
      Map.of(
          "key.converter",
          "org.apache.kafka.connect.storage.StringConverter, or keys take the worker's format",
          "value.converter",
          "io.ticks.connector.TicksAvroConverter or another Avro converter, or values take the worker's format",
          "topic.creation.default.partitions",
          "3, or Connect waits for ever for a topic that is missing",
          "topic.creation.default.replication.factor",
          "-1 (the broker's default), or Connect waits for ever for a topic that is missing");

  private Map<String, String> settings = Map.of();

  @Override
  public String version() {
    return VERSION;
  }

  @Override
  public ConfigDef config() {
    return TicksSourceConfig.definition();
  }

  @Override
  public Config validate(Map<String, String> settings) {
    List<ConfigValue> values = new ArrayList<>(super.validate(settings).configValues());
    REQUIRED_OF_CONNECT.forEach(
        (key, remedy) -> {
          if (settings.get(key) == null) {
            ConfigValue missing = new ConfigValue(key);
            missing.addErrorMessage(key + " is missing; set it to " + remedy + ".");
            values.add(missing);
          }
        });
    return new Config(values);
  }

  /**
   * Exactly-once needs a source that can be read again from an offset, and a board sends each
   * datagram once. What an aborted transaction held would be gone.
   */
  @Override
  public ExactlyOnceSupport exactlyOnceSupport(Map<String, String> settings) {
    return ExactlyOnceSupport.UNSUPPORTED;
  }

  @Override
  public void start(Map<String, String> settings) {
    this.settings = new TicksSourceConfig(settings).originalsStrings();
  }

  @Override
  public Class<? extends Task> taskClass() {
    return TicksSourceTask.class;
  }

  /** Gives each port to one task, and no task nothing to do. */
  @Override
  public List<Map<String, String>> taskConfigs(int maxTasks) {
    TicksSourceConfig config = new TicksSourceConfig(settings);
    List<BoardAddress> boards = config.boards();
    List<List<BoardAddress>> ports =
        new ArrayList<>(
            boards.stream()
                .collect(groupingBy(BoardAddress::port, TreeMap::new, toList()))
                .values());
    ports.sort(Comparator.comparingInt(port -> -port.size()));
    List<List<BoardAddress>> shares = new ArrayList<>();
    for (List<BoardAddress> port : ports) {
      if (shares.size() < maxTasks) {
        shares.add(new ArrayList<>(port));
      } else {
        Collections.min(shares, Comparator.comparingInt(List::size)).addAll(port);
      }
    }
    List<Map<String, String>> tasks = new ArrayList<>();
    for (List<BoardAddress> share : shares) {
      long bufferBytes =
          config.getLong(TicksSourceConfig.BUFFER_BYTES) / boards.size() * share.size();
      Map<String, String> task = new HashMap<>(settings);
      task.put(
          TicksSourceConfig.BOARDS, share.stream().map(BoardAddress::entry).collect(joining(",")));
      task.put(
          TicksSourceConfig.BUFFER_BYTES,
          Long.toString(Math.max(bufferBytes, TicksSourceConfig.MIN_BUFFER_BYTES)));
      task.put(
          TicksSourceConfig.ALL_TELESCOPES,
          boards.stream().map(board -> String.valueOf(board.telescopeId())).collect(joining(",")));
      tasks.add(task);
    }
    return tasks;
  }

  /** Any offset is safe to remove: the next task then starts its account afresh. */
  @Override
  public boolean alterOffsets(
      Map<String, String> settings, Map<Map<String, ?>, Map<String, ?>> offsets) {
    List<Integer> ids = new TicksSourceConfig(settings).allTelescopeIds();
    List<Map<String, String>> ofBoards = ids.stream().map(SourceOffsets::partition).toList();
    List<Map<String, String>> ofTasks = ids.stream().map(TaskOffset::partition).toList();
    // A reset removes every stored partition, with any of a former board or written by mistake.
    boolean reset =
        offsets.values().stream().allMatch(Objects::isNull)
            && offsets.keySet().stream().anyMatch(TicksSourceConnector::namesATelescope);
    offsets.forEach(
        (partition, offset) -> {
          if (!reset && !ofBoards.contains(partition) && !ofTasks.contains(partition)) {
            throw new ConnectException(
                partition
                    + " is not a source partition of this connector; give {\"telescope_id\": \"ID\"}, with an id from its boards setting, in quotes.");
          }
          if (offset != null) {
            // Reading them refuses a board's offset, or a task's entry, that is damaged.
            SourceOffsets.position(offset);
            ids.forEach(id -> TaskOffset.newest(id, offset, List.of(new HashMap<>(offset))));
          }
        });
    return true;
  }

  private static boolean namesATelescope(@Nullable Map<String, ?> partition) {
    return partition != null
        && partition.size() == 1
        && partition.values().iterator().next() instanceof String id
        && id.matches("[1-9]\\d{0,4}")
        && List.of(
                SourceOffsets.partition(Integer.parseInt(id)),
                TaskOffset.partition(Integer.parseInt(id)))
            .contains(partition);
  }

  @Override
  public void stop() {}
}
