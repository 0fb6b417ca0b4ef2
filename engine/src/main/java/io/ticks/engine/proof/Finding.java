package io.ticks.engine.proof;

import io.ticks.array.Direction;
import io.ticks.array.Telescope;
import io.ticks.engine.state.Fields;
import io.ticks.schemas.Incident;
import io.ticks.schemas.TelescopeSummary;
import io.ticks.schemas.internal.binary.VarintReader;
import io.ticks.schemas.internal.binary.VarintWriter;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/**
 * What is wrong with the timing of some telescopes.
 *
 * @param telescopeId the lowest id among them, or 0 if the fault is of the subarray
 * @param others the other side, if either may be wrong; else none
 * @param differsFrom the lowest id on that side, or 0
 * @param fault a clause that follows "Telescope 3: ", unless it names its telescopes itself
 * @param remedy whole sentences
 * @param offsetNanos how late their stamps are, or 0 if that is not known
 * @param fitted the pointing that showers fit, if the one in use is what is wrong
 */
record Finding(
    int telescopeId,
    BitSet places,
    BitSet others,
    int differsFrom,
    String fault,
    String remedy,
    long offsetNanos,
    @Nullable Direction fitted) {
  private static final long NANOS_PER_SECOND = 1_000_000_000;

  /** The {@code delay_ns} that would make up for a telescope's offset, if one can. */
  static @Nullable Long repairDelayNanos(Telescope telescope, long offsetNanos) {
    long repair = telescope.delayNanos() + offsetNanos;
    return offsetNanos != 0 && Math.abs(repair) <= Telescope.MAX_DELAY_NANOS ? repair : null;
  }

  boolean isExplained() {
    return offsetNanos != 0 || fitted != null;
  }

  /** A clause about it as the start of an incident's message. */
  String opening(String clause) {
    return telescopeId != 0 && others.isEmpty()
        ? "Telescope " + telescopeId + ": " + clause
        : Character.toUpperCase(clause.charAt(0)) + clause.substring(1);
  }

  String advice() {
    return fault + ", so cameras keep all. " + remedy;
  }

  void addTo(Incident incident) {
    incident.setTelescopeId(telescopeId);
    incident.setFoundOffsetSeconds(seconds(offsetNanos));
    incident.setFoundOffsetNs(rest(offsetNanos));
    incident.setDiffersFrom(differsFrom);
  }

  /** Fills in the summary of the telescope at a place, if this concerns it. */
  void addTo(TelescopeSummary summary, int place, Telescope telescope) {
    if (!places.get(place) && !others.get(place)) {
      return;
    }
    long offset = places.get(place) ? offsetNanos : -offsetNanos;
    summary.setUnproven(advice());
    summary.setFoundOffsetSeconds(seconds(offset));
    summary.setFoundOffsetNs(rest(offset));
    Long repair = repairDelayNanos(telescope, offset);
    if (!others.isEmpty()) {
      summary.setDiffersFrom(places.get(place) ? differsFrom : telescopeId);
    } else if (repair != null) {
      summary.setRepairDelayNs(repair);
    }
    if (fitted != null) {
      summary.setFittedAltitudeMicrodegrees((int) Math.round(fitted.altitudeDegrees() * 1e6));
      summary.setFittedAzimuthMicrodegrees((int) Math.round(fitted.azimuthDegrees() * 1e6));
    }
  }

  private static long seconds(long nanos) {
    return Math.floorDiv(nanos + NANOS_PER_SECOND / 2, NANOS_PER_SECOND);
  }

  private static int rest(long nanos) {
    return (int) (nanos - seconds(nanos) * NANOS_PER_SECOND);
  }

  void write(VarintWriter out) {
    Fields.putBits(out.put(telescopeId), places);
    Fields.putBits(out, others);
    Fields.putDirection(
        out.put(differsFrom).putText(fault).putText(remedy).put(offsetNanos), fitted);
  }

  static Finding read(VarintReader in) {
    return new Finding(
        in.nextInt(),
        Fields.bits(in),
        Fields.bits(in),
        in.nextInt(),
        in.nextText(),
        in.nextText(),
        in.next(),
        Fields.direction(in));
  }
}
