package io.ticks.stack;

import io.ticks.errors.InputException;
import java.util.List;

/** The TCP ports of the local stack, all on loopback. */
public record StackPorts(int kafka, int registry, int connect, int dashboard) {
  public StackPorts {
    List<Integer> all = List.of(kafka, registry, connect, dashboard);
    if (all.stream().distinct().count() < all.size()) {
      throw new InputException(
          "Kafka, the registry, Connect and the dashboard have the ports "
              + all
              + "; give each its own.");
    }
  }
}
