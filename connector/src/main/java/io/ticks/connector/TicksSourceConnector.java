package io.ticks.connector;

import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toList;

import io.ticks.connector.internal.records.SourceOffsets;
import io.ticks.connector.internal.udp.BoardAddress;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.apache.kafka.common.config.ConfigDef;
import org.apache.kafka.connect.connector.Task;
import org.apache.kafka.connect.source.SourceConnector;

/** Receives the bunches of TiCkS boards by UDP and publishes their triggers. */
public final class TicksSourceConnector extends SourceConnector {
  static final String VERSION =
      Objects.requireNonNullElse(
          TicksSourceConnector.class.getPackage().getImplementationVersion(), "unpackaged");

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
    offsets.values().stream().filter(Objects::nonNull).forEach(SourceOffsets::position);
    return true;
  }

  @Override
  public void stop() {}
}
