package io.ticks.coincidence.internal;

/** What the engine needs to know of a trigger that comes from a file. */
public record OfflineTrigger(
    long taiNanos,
    boolean timeValid,
    boolean busy,
    long readoutCounter,
    long busyCounter,
    int spi) {
  void addTo(Rows rows) {
    rows.add(taiNanos, Rows.counters(readoutCounter, busyCounter), Rows.info(spi, busy, timeValid));
  }
}
