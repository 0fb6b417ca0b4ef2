package io.ticks.connector;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/**
 * Hears the boards before there is a worker. Tasks that a worker in this JVM starts later take over
 * its sockets, and publish all that it has buffered with the times at which it arrived. It is no
 * supported API.
 */
public final class EarlyListener implements AutoCloseable {
  private final List<SessionQueue> queues = new ArrayList<>();

  private EarlyListener() {}

  /** Binds the ports of the connector with this configuration, which includes its name. */
  public static EarlyListener start(Map<String, String> settings) {
    TicksSourceConnector connector = new TicksSourceConnector();
    connector.start(settings);
    EarlyListener listener = new EarlyListener();
    try {
      int tasks = Integer.parseInt(settings.getOrDefault("tasks.max", "1").strip());
      for (Map<String, String> task : connector.taskConfigs(Math.max(1, tasks))) {
        listener.queues.add(
            WorkerSessions.OF_THIS_WORKER.start(new TicksSourceConfig(task), Map.of()));
      }
      return listener;
    } catch (RuntimeException e) {
      listener.close();
      throw e;
    }
  }

  /** Frees the ports, and discards the buffers, that no task has taken over. */
  @Override
  public void close() {
    queues.forEach(WorkerSessions.OF_THIS_WORKER::discard);
    queues.clear();
  }
}
