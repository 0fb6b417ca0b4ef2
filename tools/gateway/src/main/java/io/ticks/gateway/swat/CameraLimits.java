package io.ticks.gateway.swat;

/**
 * What the gateway assumes of cameras, and how much it holds for each.
 *
 * @param memoryMillis the longest that a camera holds an event for which it has had no request
 * @param verdictWaitMillis a trigger that has had no verdict for this long is asked for
 * @param matchByCounter cameras find an event by its trigger id, so a lost trigger can be asked for
 * @param maxTriggers the most triggers that are held for one camera
 */
public record CameraLimits(
    long memoryMillis, long verdictWaitMillis, boolean matchByCounter, int maxTriggers) {}
