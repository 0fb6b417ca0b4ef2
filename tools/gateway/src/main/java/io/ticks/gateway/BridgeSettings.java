package io.ticks.gateway;

import io.ticks.array.Telescope;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a bridge forwards, and where to.
 *
 * @param group the consumer group that holds the offsets; null for one named after the destination
 * @param fromBeginning whether a group with no offsets begins at the oldest trigger
 * @param idleExit how long after the last trigger to end; null for never
 * @param array gives boards' addresses; those that it lacks are looked up in the status topic
 */
public record BridgeSettings(
    CdtsDestination destination,
    @Nullable String group,
    boolean fromBeginning,
    @Nullable Duration idleExit,
    List<Telescope> array) {}
