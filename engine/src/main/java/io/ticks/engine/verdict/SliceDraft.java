package io.ticks.engine.verdict;

import io.ticks.engine.search.Timeline;
import java.util.BitSet;

/**
 * All that the last stage needs of a slice that has just been searched. Boards are known by their
 * places.
 *
 * @param timeline valid only until the next search
 * @param breaksProof its doubt may hide a clock that went back, so no proof may reach across it
 * @param triggering the active members, and the boards that are astray
 * @param alone the active members that are too few to be in a coincidence
 * @param astray the boards whose clocks are plainly off, members or not
 * @param jumped the boards whose own stamps have just shown a jump
 * @param lagsMillis each board's latest stamp less its arrival time
 */
public record SliceDraft(
    UndecidedSlice slice,
    Timeline timeline,
    boolean breaksProof,
    BitSet triggering,
    BitSet alone,
    BitSet astray,
    BitSet jumped,
    long[] lagsMillis) {}
