package io.ticks.simulator;

import io.ticks.simulator.model.SentTrigger;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Who wants to know of stamped triggers. With no listener, no object is made for a trigger. */
final class TriggerLog {
  private final List<Consumer<SentTrigger>> listeners = new ArrayList<>();
  private final List<Truth> truths = new ArrayList<>();
  private boolean detailed;

  void add(Consumer<SentTrigger> listener) {
    listeners.add(listener);
    detailed = true;
  }

  void add(Truth truth, boolean needsDetails) {
    truths.add(truth);
    detailed |= needsDetails;
  }

  boolean needsDetails() {
    return detailed;
  }

  List<Truth> truths() {
    return truths;
  }

  void stamped(
      int board, long trueNanos, boolean timeValid, int spi, @Nullable SentTrigger details) {
    if (details != null) {
      listeners.forEach(listener -> listener.accept(details));
    }
    for (int i = 0; timeValid && i < truths.size(); i++) {
      truths.get(i).add(board, trueNanos, spi, details);
    }
  }
}
