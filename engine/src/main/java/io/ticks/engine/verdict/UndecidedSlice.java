package io.ticks.engine.verdict;

import io.ticks.engine.state.Fields;
import io.ticks.schemas.internal.binary.VarintReader;
import io.ticks.schemas.internal.binary.VarintWriter;
import java.util.BitSet;
import java.util.List;

/**
 * A slice's verdicts before their proof. This is a stored format.
 *
 * @param closedMillis the arrival time at which the slice was searched
 * @param doubt why all cameras must keep all of it in any case, or empty
 * @param active the places of the members that may have had a trigger in it, whatever their clocks
 */
record UndecidedSlice(
    long index, long closedMillis, String doubt, BitSet active, List<DraftVerdict> verdicts) {
  static UndecidedSlice read(VarintReader in) {
    return new UndecidedSlice(
        in.next(),
        in.next(),
        Fields.text(in),
        Fields.bits(in),
        Fields.list(in, DraftVerdict::read));
  }

  void write(VarintWriter out) {
    Fields.putText(out.put(index).put(closedMillis), doubt);
    Fields.putBits(out, active);
    Fields.putList(out, verdicts, DraftVerdict::write);
  }

  /** This slice kept by every camera, though its members' timing is still to be tested. */
  UndecidedSlice keptBecause(String why) {
    return with(verdicts.stream().map(verdict -> verdict.inDoubt(why)).toList());
  }

  UndecidedSlice with(List<DraftVerdict> others) {
    return new UndecidedSlice(index, closedMillis, doubt, active, others);
  }

  /** This slice with a doubt, unless it has one already. */
  UndecidedSlice inDoubt(String why) {
    return doubt.isEmpty() ? new UndecidedSlice(index, closedMillis, why, active, verdicts) : this;
  }
}
