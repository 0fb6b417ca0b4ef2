package io.ticks.gateway.history;

import io.ticks.protocol.internal.swat.SwatTrigger;
import io.ticks.schemas.internal.codec.CameraVerdict;
import io.ticks.schemas.internal.codec.KeptTriggers;
import java.util.Arrays;

/** A verdict whose list can be searched by counter. */
public final class StretchVerdict {
  /** The place of a trigger that is not listed. */
  public static final int UNLISTED = -1;

  private final CameraVerdict verdict;
  private final KeptTriggers kept;

  /** Each listed trigger's counter above its place in the list, in ascending order. */
  private final long[] keys;

  StretchVerdict(CameraVerdict verdict) {
    this.verdict = verdict;
    kept = verdict.kept();
    keys = new long[kept.size()];
    Arrays.setAll(keys, place -> kept.readoutCounter(place) << Integer.SIZE | place);
    Arrays.sort(keys);
  }

  long startNanos() {
    return verdict.startNanos();
  }

  long endNanos() {
    return verdict.endNanos();
  }

  long idShiftNanos() {
    return verdict.idShiftNanos();
  }

  int listed() {
    return keys.length;
  }

  /** How many triggers the camera keeps. */
  int kept() {
    return keepsAll() ? Math.max(verdict.readoutCount(), listed()) : listed();
  }

  public boolean keepsAll() {
    return verdict.keepAll();
  }

  public long obsId() {
    return verdict.obsId();
  }

  /** Whether a trigger in the stretch may be dropped if it is not listed. */
  public boolean hasJudged(int counter) {
    return !keepsAll()
        && Integer.toUnsignedLong(counter - (int) verdict.firstCounter()) < verdict.readoutCount();
  }

  /** Where the trigger is listed, or {@link #UNLISTED}. */
  public int placeOf(int counter) {
    int found = Arrays.binarySearch(keys, (long) counter << Integer.SIZE);
    int at = found >= 0 ? found : ~found;
    return at < keys.length && keys[at] >> Integer.SIZE == counter ? (int) keys[at] : UNLISTED;
  }

  public long eventId(int place) {
    return kept.eventId(place);
  }

  /** A listed trigger's type in SWAT's terms. */
  public int type(int place) {
    return switch (kept.reason(place)) {
      case CALIBRATION, SINGLE_PE, PEDESTAL -> SwatTrigger.CALIBRATION;
      case MUON -> SwatTrigger.LOCAL;
      case SOFTWARE, SLOW_CONTROL -> SwatTrigger.REQUESTED;
      case COINCIDENCE, PARTNER, UNKNOWN, SAMPLE -> SwatTrigger.SHOWER_CANDIDATE;
    };
  }
}
