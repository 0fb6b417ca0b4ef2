package io.ticks.intake.ledger;

import io.ticks.protocol.TriggerClass;

/** Counts one board's published triggers, and the faults of their SPI words. */
public final class TriggerCounts {
  private static final int SPI_BUSY_BIT = 1 << 15;

  private final boolean triggerTypes;
  private long published;
  private long busyPublished;
  private long spiTimeouts;
  private long busyMismatches;

  TriggerCounts(boolean triggerTypes) {
    this.triggerTypes = triggerTypes;
  }

  void add(boolean busy, int spi) {
    published++;
    busyPublished += busy ? 1 : 0;
    if (spi == TriggerClass.SPI_TIMEOUT) {
      spiTimeouts++;
    } else if (triggerTypes && spi != TriggerClass.SPI_OFF && busy != ((spi & SPI_BUSY_BIT) != 0)) {
      busyMismatches++;
    }
  }

  public long published() {
    return published;
  }

  public long busyPublished() {
    return busyPublished;
  }

  public long spiTimeouts() {
    return spiTimeouts;
  }

  /** The triggers whose SPI word disagrees with the board about whether the camera was busy. */
  public long busyMismatches() {
    return busyMismatches;
  }
}
