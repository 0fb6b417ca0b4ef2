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

  /** When it was first in doubt, and once it is confirmed, when that was. */
  long sinceMillis;

  long lastMillis;
  Doubt doubt = Doubt.APART;

  /** How long it has been in doubt, without the times in between at which it was proven. */
  private long doubtedMillis;

  /** Whether it has been proven since it was last in doubt. */
  boolean provenSince;

  /** It has outlasted what is usual, or showers speak against it. */
  boolean confirmed;

  /** The lowest place among the telescopes that agree with it. */
  int group;

  long searchedMillis;
  long foundMillis;
  long offsetNanos;
  private long lastFoundNanos;
  long reportedMillis;

  /** Whether there is a finding that no incident has told yet. */
  boolean hasNews;

  Suspect(long sinceMillis) {
    this.sinceMillis = sinceMillis;
    lastMillis = sinceMillis;
  }

  void renew(Doubt cause, int newGroup, long nowMillis) {
    doubt = cause;
    group = newGroup;
    doubtedMillis += provenSince ? 0 : nowMillis - lastMillis;
    provenSince = false;
    lastMillis = nowMillis;
    if (!confirmed
        && (cause == Doubt.INTERRUPTED
            || cause == Doubt.OFF_CENTRE
            || doubtedMillis >= USUAL_MILLIS)) {
      confirmed = true;
      sinceMillis = nowMillis;
    }
  }

  /** Whether this offset was also found the time before. */
  boolean isSteady(long foundNanos, long toleranceNanos) {
    boolean steady = Math.abs(foundNanos - lastFoundNanos) <= toleranceNanos;
    lastFoundNanos = foundNanos;
    return steady;
  }

  /** Notes a search. An offset is news if it differs from the last by more than the tolerance. */
  void searched(OptionalLong offset, long toleranceNanos, long nowMillis) {
    searchedMillis = nowMillis;
    if (offset.isPresent()) {
      hasNews |= !hasOffset() || Math.abs(offset.getAsLong() - offsetNanos) > toleranceNanos;
      offsetNanos = offset.getAsLong();
      foundMillis = nowMillis;
    }
  }

  boolean hasOffset() {
    return foundMillis != 0 && searchedMillis - foundMillis < FOUND_MILLIS;
  }

  static Suspect read(VarintReader in) {
    Suspect suspect = new Suspect(in.next());
    suspect.lastMillis = in.next();
    suspect.doubt = Doubt.valueOf(in.nextText());
    suspect.confirmed = in.nextBoolean();
    suspect.group = in.nextInt();
    suspect.searchedMillis = in.next();
    suspect.foundMillis = in.next();
    suspect.offsetNanos = in.next();
    suspect.reportedMillis = in.next();
    suspect.hasNews = in.nextBoolean();
    suspect.doubtedMillis = in.next();
    suspect.provenSince = in.nextBoolean();
    suspect.lastFoundNanos = in.next();
    return suspect;
  }

  void write(VarintWriter out) {
    out.put(sinceMillis).put(lastMillis).putText(doubt.name());
    out.put(confirmed)
        .put(group)
        .put(searchedMillis)
        .put(foundMillis)
        .put(offsetNanos)
        .put(reportedMillis)
        .put(hasNews)
        .put(doubtedMillis)
        .put(provenSince)
        .put(lastFoundNanos);
  }
}
