package io.ticks.engine.verdict;

import io.ticks.engine.proof.SliceEvidence;
import io.ticks.engine.proof.StampSample;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/**
 * All that the last stage is told of a slice that has been searched.
 *
 * @param alone the active members that are too few to be in a coincidence
 * @param astray the boards whose clocks are plainly off, members or not
 * @param evidence none if the slice is in doubt, or timing is trusted
 * @param sample none if timing is trusted
 */
public record SliceDraft(
    UndecidedSlice slice,
    BitSet alone,
    BitSet astray,
    @Nullable SliceEvidence evidence,
    @Nullable StampSample sample) {}
