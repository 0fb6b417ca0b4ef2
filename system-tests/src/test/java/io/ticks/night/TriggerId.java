package io.ticks.night;

import io.ticks.schemas.CoincidenceMember;
import io.ticks.schemas.Trigger;
import io.ticks.simulator.model.SentTrigger;

/** A trigger, wherever it shows up. */
record TriggerId(int telescopeId, long stampNanos, long readoutCounter, long busyCounter) {
  static TriggerId of(SentTrigger t) {
    return new TriggerId(t.telescopeId(), t.taiNanos(), t.readoutCounter(), t.busyCounter());
  }

  static TriggerId of(Trigger t) {
    return new TriggerId(
        t.getTelescopeId(),
        t.getTaiSeconds() * Night.SECONDS + t.getNanoseconds(),
        t.getReadoutCounter(),
        t.getBusyCounter());
  }

  static TriggerId of(CoincidenceMember t) {
    return new TriggerId(
        t.getTelescopeId(),
        t.getTaiSeconds() * Night.SECONDS + t.getNanoseconds(),
        t.getReadoutCounter(),
        t.getBusyCounter());
  }
}
