package io.ticks.engine.proof;

import io.ticks.schemas.internal.binary.VarintReader;
import io.ticks.schemas.internal.binary.VarintWriter;

/**
 * How two telescopes met in one slice. They are named by their places in the subarray.
 *
 * @param centred pairs of triggers within half a window of each other
 * @param offCentre those further apart, up to two windows
 * @param head the gap from the slice's start to its first centred pair
 * @param longest the longest gap between two of them
 * @param tail the gap from the last of them to the slice's end
 */
public record PairCounts(
    int first, int second, int centred, int offCentre, Gap head, Gap longest, Gap tail) {
  static PairCounts read(VarintReader in) {
    return new PairCounts(
        in.nextInt(),
        in.nextInt(),
        in.nextInt(),
        in.nextInt(),
        Gap.read(in),
        Gap.read(in),
        Gap.read(in));
  }

  void write(VarintWriter out) {
    out.put(first).put(second).put(centred).put(offCentre);
    head.write(out);
    longest.write(out);
    tail.write(out);
  }
}
