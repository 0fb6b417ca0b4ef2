package io.ticks.engine.verdict;

import io.ticks.engine.proof.SliceEvidence;
import io.ticks.engine.proof.StampSample;
import io.ticks.engine.state.Fields;
import io.ticks.schemas.internal.binary.VarintReader;
import io.ticks.schemas.internal.binary.VarintWriter;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/**
 * All that an engine tells the last stage of a slice that it has searched. This is a stored format.
 *
 * @param layout stands for the telescopes, delays and window that the engine was given
 * @param alone the active members that are too few to be in a coincidence
 * @param astray the boards whose clocks are plainly off, members or not
 * @param evidence none if the slice is in doubt, or timing is trusted
 * @param sample none if timing is trusted
 */
record SliceDraft(
    UndecidedSlice slice,
    long layout,
    BitSet alone,
    BitSet astray,
    @Nullable SliceEvidence evidence,
    @Nullable StampSample sample) {
  SliceDraft with(UndecidedSlice other) {
    return new SliceDraft(other, layout, alone, astray, evidence, sample);
  }

  static SliceDraft read(VarintReader in) {
    return new SliceDraft(
        UndecidedSlice.read(in),
        in.next(),
        Fields.bits(in),
        Fields.bits(in),
        in.nextBoolean() ? SliceEvidence.read(in) : null,
        in.nextBoolean() ? StampSample.read(in) : null);
  }

  void write(VarintWriter out) {
    slice.write(out);
    Fields.putBits(out.put(layout), alone);
    Fields.putBits(out, astray);
    out.put(evidence != null);
    if (evidence != null) {
      evidence.write(out);
    }
    out.put(sample != null);
    if (sample != null) {
      sample.write(out);
    }
  }
}
