package io.ticks.gateway.swat;

/**
 * What a camera is told that it is part of.
 *
 * @param startNanos the raw stamp from which on its triggers are of interest
 */
record Assignment(int subarray, long sbId, long obsId, long startNanos) {}
