package io.ticks.engine.proof;

import io.ticks.schemas.internal.binary.VarintReader;
import io.ticks.schemas.internal.binary.VarintWriter;
import java.util.OptionalLong;

/** A telescope whose timing is in doubt, and what is known of it. Times are arrival times. */
final class Suspect {
  /** A doubt that only lacks evidence is usual for this long, as when a board starts. */
  private static final long USUAL_MILLIS = 1200;

  /** An offset is believed for this long after it was last found. */
  private static final long FOUND_MILLIS = 10_000;

  long firstMillis;
  long lastMillis;

  /** When its doubt outlasted what is usual, or showers raised an alarm; until then, 0. */
  long confirmedMillis;

  Doubt doubt = Doubt.APART;

  /** In how many slices it has been blamed. */
  int blames;

  /** How long it has been in doubt, without the times in between at which it was proven. */
  private long doubtedMillis;

  /** Whether it has been proven since it was last in doubt. */
  boolean provenSince;

  /** The lowest place among the telescopes that agree with it. */
  int group;

  long searchedMillis;
  private long foundMillis;
  private long offsetNanos;
  private long lastFoundNanos;

  Suspect(long firstMillis) {
    this.firstMillis = firstMillis;
    lastMillis = firstMillis;
  }

  void renew(Doubt cause, int newGroup, long nowMillis) {
    if (provenSince && !isConfirmed()) {
      firstMillis = nowMillis;
      blames = 0;
    }
    // That evidence is lacking says less than anything that is known already.
    doubt = cause == Doubt.APART && doubt.isAlarm() ? doubt : cause;
    group = newGroup;
    blames++;
    doubtedMillis += provenSince ? 0 : nowMillis - lastMillis;
    provenSince = false;
    lastMillis = nowMillis;
    if (!isConfirmed() && (cause.isAlarm() || doubtedMillis >= USUAL_MILLIS)) {
      confirmedMillis = nowMillis;
    }
  }

  boolean isConfirmed() {
    return confirmedMillis != 0;
  }

  /** Whether it is in doubt because of how its showers lie, which a pointing may explain. */
  boolean misfits() {
    return isConfirmed() && doubt != Doubt.ALONE && doubt != Doubt.CLOCK;
  }

  /** Whether this offset was also found the time before. */
  boolean isSteady(long foundNanos, long toleranceNanos) {
    boolean steady = Math.abs(foundNanos - lastFoundNanos) <= toleranceNanos;
    lastFoundNanos = foundNanos;
    return steady;
  }

  void searched(OptionalLong offset, long nowMillis) {
    searchedMillis = nowMillis;
    if (offset.isPresent()) {
      offsetNanos = offset.getAsLong();
      foundMillis = nowMillis;
    }
  }

  boolean hasOffset() {
    return foundMillis != 0 && searchedMillis - foundMillis < FOUND_MILLIS;
  }

  /** How late its stamps are, or 0 if that is not known. */
  long offsetNanos() {
    return hasOffset() ? offsetNanos : 0;
  }

  static Suspect read(VarintReader in) {
    Suspect suspect = new Suspect(in.next());
    suspect.lastMillis = in.next();
    suspect.confirmedMillis = in.next();
    suspect.doubt = Doubt.valueOf(in.nextText());
    suspect.blames = in.nextInt();
    suspect.doubtedMillis = in.next();
    suspect.provenSince = in.nextBoolean();
    suspect.group = in.nextInt();
    suspect.searchedMillis = in.next();
    suspect.foundMillis = in.next();
    suspect.offsetNanos = in.next();
    suspect.lastFoundNanos = in.next();
    return suspect;
  }

  void write(VarintWriter out) {
    out.put(firstMillis).put(lastMillis).put(confirmedMillis).putText(doubt.name());
    out.put(blames).put(doubtedMillis).put(provenSince).put(group);
    out.put(searchedMillis).put(foundMillis).put(offsetNanos).put(lastFoundNanos);
  }
}
