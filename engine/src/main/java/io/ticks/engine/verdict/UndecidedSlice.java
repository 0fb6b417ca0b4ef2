package io.ticks.engine.verdict;

import io.ticks.engine.state.Fields;
import io.ticks.schemas.internal.binary.VarintReader;
import io.ticks.schemas.internal.binary.VarintWriter;
import io.ticks.schemas.internal.codec.CameraVerdict;
import java.util.BitSet;
import java.util.List;

/**
 * A slice's verdicts before their proof.
 *
 * @param closedMillis the arrival time at which the slice was searched
 * @param doubt why all cameras must keep all of it in any case, or empty
 * @param active the places of the members that may have had a trigger in it, whatever their clocks
 */
record UndecidedSlice(
    long index, long closedMillis, String doubt, BitSet active, List<CameraVerdict> verdicts) {
  static UndecidedSlice read(VarintReader in) {
    return new UndecidedSlice(
        in.next(),
        in.next(),
        in.nextText(),
        Fields.bits(in),
        Fields.list(in, CameraVerdict::readBatched));
  }

  void write(VarintWriter out) {
    out.put(index).put(closedMillis).putText(doubt);
    Fields.putBits(out, active);
    Fields.putList(out, verdicts, CameraVerdict::writeBatched);
  }

  /** This slice kept by every camera, though its members' timing is still to be tested. */
  UndecidedSlice keptBecause(String why) {
    return new UndecidedSlice(
        index,
        closedMillis,
        doubt,
        active,
        verdicts.stream().map(each -> each.keepAll() ? each : each.because(why)).toList());
  }

  /** This slice with a doubt, unless it has one already. */
  UndecidedSlice inDoubt(String why) {
    return doubt.isEmpty() ? new UndecidedSlice(index, closedMillis, why, active, verdicts) : this;
  }

  /** Its verdicts as they are published. */
  List<CameraVerdict> decided() {
    return doubt.isEmpty() ? verdicts : verdicts.stream().map(each -> each.because(doubt)).toList();
  }
}
