package io.ticks.engine.health;

/**
 * When a slice's triggers were stamped, and when they arrived.
 *
 * @param lowNanos the first time that it holds, as a stamp less its delay
 * @param highNanos the first time after those that it holds
 */
public record SliceTimes(
    long lowNanos, long highNanos, long firstArrivalMillis, long lastArrivalMillis) {}
