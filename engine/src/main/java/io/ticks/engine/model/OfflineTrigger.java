package io.ticks.engine.model;

import io.ticks.engine.route.TriggerRows;

/** What the engine needs to know of a trigger that comes from a file. */
public record OfflineTrigger(
    long taiNanos,
    boolean timeValid,
    boolean busy,
    long readoutCounter,
    long busyCounter,
    int spi) {
  public void addTo(TriggerRows rows) {
    rows.add(
        taiNanos,
        TriggerRows.counters(readoutCounter, busyCounter),
        TriggerRows.info(spi, busy, timeValid));
  }
}
