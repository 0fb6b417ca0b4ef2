package io.ticks.simulator.model;

import java.time.Duration;

/**
 * A lasting step of one board's clock, which the board does not notice.
 *
 * @param nanos how much later its stamps become
 * @param after how long after the simulation's start
 */
public record ClockStep(int telescopeId, long nanos, Duration after) {}
