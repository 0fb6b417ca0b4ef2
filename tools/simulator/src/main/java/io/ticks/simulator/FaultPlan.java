package io.ticks.simulator;

import io.ticks.simulator.model.PlannedFault;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.function.IntFunction;

/** The starts and ends of a scenario's faults that are still to come. */
final class FaultPlan {
  private record Change(long taiNanos, PlannedFault fault, boolean starts) {}

  private final Deque<Change> coming;

  FaultPlan(List<PlannedFault> faults, long startNanos) {
    List<Change> changes = new ArrayList<>();
    for (PlannedFault fault : faults) {
      changes.add(new Change(startNanos + fault.from().toNanos(), fault, true));
      Duration until = fault.until();
      if (until != null) {
        changes.add(new Change(startNanos + until.toNanos(), fault, false));
      }
    }
    changes.sort(Comparator.comparingLong(Change::taiNanos));
    coming = new ArrayDeque<>(changes);
  }

  long nextNanos() {
    return coming.isEmpty() ? Long.MAX_VALUE : coming.element().taiNanos();
  }

  /** Makes the changes that are due, to boards that are found by their telescopes' ids. */
  void playUntil(long taiNanos, IntFunction<SimulatedBoard> boards) {
    while (nextNanos() <= taiNanos) {
      Change change = coming.remove();
      SimulatedBoard board = boards.apply(change.fault().telescopeId());
      long size = change.fault().size();
      switch (change.fault().kind()) {
        case CLOCK_STEP -> board.shiftClock(change.starts() ? size : -size);
        case SILENCE -> board.silent(change.starts());
        case LOSS -> board.lose(change.starts() ? size / 1e9 : 0);
        case LOST_LOCK -> board.timeValid(!change.starts());
      }
    }
  }
}
