package io.ticks.simulator.model;

import io.ticks.protocol.TriggerClass;

/**
 * A trigger that a board stamped and put in a bunch.
 *
 * @param taiNanos the stamp, by the board's own clock
 * @param trueNanos the corrected time that a right clock, delay and pointing give
 */
public record SentTrigger(
    int telescopeId,
    long taiNanos,
    long trueNanos,
    boolean timeValid,
    boolean busy,
    long readoutCounter,
    long busyCounter,
    int ppsCounter,
    int spi) {
  private static final int MONO_BIT = 1;

  /** Whether the camera's word says that no shower caused it. It may still coincide by chance. */
  public boolean isNoise() {
    return spi != TriggerClass.SPI_TIMEOUT && (spi & MONO_BIT) != 0;
  }
}
