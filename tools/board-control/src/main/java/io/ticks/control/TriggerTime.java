package io.ticks.control;

/**
 * When to fire the cameras.
 *
 * @param isDelay whether {@code nanos} count from now by the boards' clock, and not TAI from 1970
 */
public record TriggerTime(long nanos, boolean isDelay) {}
