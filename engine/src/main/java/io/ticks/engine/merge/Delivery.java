package io.ticks.engine.merge;

import io.ticks.engine.route.Segment;

/**
 * A board's next segment, on the board's one clock and with nothing in it that was delivered
 * before.
 *
 * @param shiftMillis what has been added to the arrival time that its connector gave
 * @param newTask a task has begun to listen, and none did just before
 * @param missing how many of its triggers the trigger topic does not hold
 * @param deleted how many triggers its session published just before it that neither topic holds
 * @param lost how many triggers just before it no receiver has, if receivers have names
 * @param misrouted its triggers were shared out among engines by another array file or rule
 */
record Delivery(
    Segment segment,
    long shiftMillis,
    boolean newTask,
    long missing,
    long deleted,
    long lost,
    boolean misrouted) {}
