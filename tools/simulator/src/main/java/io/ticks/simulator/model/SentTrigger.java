package io.ticks.simulator.model;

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
    int spi) {}
