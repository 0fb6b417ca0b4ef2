package io.ticks.engine.merge;

import io.ticks.schemas.internal.codec.LogSegment;

/**
 * A board's next segment, on the board's one clock and with nothing in it that was delivered
 * before.
 *
 * @param newTask a task has begun to listen, and none did just before
 * @param whole the log has all that the session published up to the segment's end
 * @param unknownId a telescope of its connector that the app's array file lacks, or 0
 */
public record Delivery(LogSegment segment, boolean newTask, boolean whole, int unknownId) {}
