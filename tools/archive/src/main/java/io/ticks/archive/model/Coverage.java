package io.ticks.archive.model;

import java.util.List;
import java.util.OptionalLong;

/**
 * How much of an observation some records cover.
 *
 * @param endNanos empty while nothing has ended it
 * @param judgedUntilNanos how far the app has searched
 * @param warnings why they are not the whole observation; empty if they are
 */
public record Coverage(
    Stretch elapsed,
    OptionalLong endNanos,
    long judgedUntilNanos,
    boolean finished,
    boolean partlyExpired,
    List<String> warnings) {}
