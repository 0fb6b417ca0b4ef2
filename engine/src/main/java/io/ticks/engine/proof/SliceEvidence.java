package io.ticks.engine.proof;

import io.ticks.engine.state.Fields;
import io.ticks.schemas.internal.binary.VarintReader;
import io.ticks.schemas.internal.binary.VarintWriter;

/**
 * What one slice shows of its telescopes' timing. This is a stored format.
 *
 * @param triggers how many each telescope had, by its place
 */
public record SliceEvidence(long index, long[] triggers, PairTable pairs) {
  public static SliceEvidence read(VarintReader in) {
    return new SliceEvidence(in.next(), Fields.numbers(in), PairTable.read(in));
  }

  public void write(VarintWriter out) {
    Fields.putNumbers(out.put(index), triggers);
    pairs.write(out);
  }
}
