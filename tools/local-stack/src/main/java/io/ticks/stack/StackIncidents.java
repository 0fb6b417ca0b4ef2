package io.ticks.stack;

import io.ticks.client.Cluster;
import io.ticks.client.IncidentPublisher;
import java.util.function.Consumer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Prints, logs and publishes what has happened to the stack's stored data. */
record StackIncidents(Cluster cluster, Consumer<String> lines) {
  private static final Logger LOG = LoggerFactory.getLogger(StackIncidents.class);

  void raise(String kind, String message) {
    lines.accept("ticks: " + message);
    LOG.warn("{}", message);
    IncidentPublisher.publish(cluster, kind, message);
  }
}
