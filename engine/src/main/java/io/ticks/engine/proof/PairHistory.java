package io.ticks.engine.proof;

import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The slices of the history in which two telescopes met, and the tests made on them. */
final class PairHistory {
  /** Chance gives so many coincidences less than once in ten million tries. */
  private static final double AGREEMENT = 16;

  /** Every gap between two coincidences is tested, so a false alarm must be far rarer still. */
  private static final double ALARM = 24;

  /** What a pair can say about a slice. */
  enum Standing {
    CAN_PROVE,
    TOO_WEAK,
    INTERRUPTED,
    OFF_CENTRE
  }

  final int first;
  final int second;

  private final long windowNanos;
  private final Meetings meetings = new Meetings();
  private long centred;
  private long offCentre;

  PairHistory(int first, int second, long windowNanos) {
    this.first = first;
    this.second = second;
    this.windowNanos = windowNanos;
  }

  void add(CountedSlice slice, int row) {
    meetings.add(slice, row);
    centred += slice.evidence.pairs().centred(row);
    offCentre += slice.evidence.pairs().offCentre(row);
  }

  /** Whether they have met often enough for any test to tell. */
  boolean isNotable() {
    return centred > 1 || offCentre > 2;
  }

  long centred() {
    return centred;
  }

  /** Returns whether no meeting is left. */
  boolean remove(CountedSlice slice, int row) {
    meetings.remove(slice);
    centred -= slice.evidence.pairs().centred(row);
    offCentre -= slice.evidence.pairs().offCentre(row);
    return meetings.size() == 0;
  }

  /**
   * The slice by which the two have coincided well above chance, going from one slice on in one
   * direction, or null if they do not.
   *
   * @param step 1 for later slices, or -1 for earlier ones
   * @param limit the index of the last slice that counts
   */
  @Nullable CountedSlice agreesBy(CountedSlice from, int step, long limit) {
    long hits = 0;
    long misses = 0;
    double inThoseSlices = 0;
    for (int at =
            step > 0
                ? meetings.firstAtOrAfter(from.index())
                : meetings.firstAtOrAfter(from.index() + 1) - 1;
        at >= 0 && at < meetings.size();
        at += step) {
      CountedSlice slice = meetings.slice(at);
      if (step * (slice.index() - limit) > 0) {
        break;
      }
      hits += meetings.centred(at);
      misses += meetings.offCentre(at);
      inThoseSlices += byChance(slice.whole(first, second));
      Gap stretch =
          step > 0 ? from.through(slice, first, second) : slice.through(from, first, second);
      // Unrelated triggers are off centre three times as often, however their rates vary.
      if (hits > 1
          && hits > misses
          && Chance.surprise((double) hits, Math.max(inThoseSlices, byChance(stretch)))
              >= AGREEMENT) {
        return slice;
      }
    }
    return null;
  }

  Standing standing(long index, CountedSlice oldest, CountedSlice newest) {
    Gap whole = oldest.through(newest, first, second);
    boolean clear = centred > 1 && centred >= 2 * byChance(whole);
    double ratio = clear ? longestGapAround(index, oldest, newest, whole) : 0;
    // Their coincidences would all miss that gap with the chance (1 + ratio) to the minus their
    // number.
    boolean suspicious = centred * ratio >= ALARM;
    if (suspicious && centred * StrictMath.log1p(ratio) >= ALARM) {
      return Standing.INTERRUPTED;
    }
    if (clear && centred >= ALARM && fellToChance(index, oldest, newest, whole)) {
      return Standing.INTERRUPTED;
    }
    if (isOffCentre(whole)) {
      return Standing.OFF_CENTRE;
    }
    // A few coincidences cannot convict a long gap, but they must not bridge it either.
    return clear && !suspicious ? Standing.CAN_PROVE : Standing.TOO_WEAK;
  }

  /** Whether more of their showers lie near the window's edge than near its middle. */
  private boolean isOffCentre(Gap whole) {
    // Most pairs only meet by chance, and are spared the sum over their slices.
    if (offCentre <= centred || offCentre <= 1.5 * (3 * byChance(whole))) {
      return false;
    }
    double inThoseSlices =
        IntStream.range(0, meetings.size())
            .mapToDouble(at -> byChance(meetings.slice(at).whole(first, second)))
            .sum();
    double chance = Math.max(inThoseSlices, byChance(whole));
    double chanceOffCentre = 3 * chance;
    return offCentre - chanceOffCentre > centred - chance
        && offCentre > 1.5 * chanceOffCentre
        && Chance.surprise((double) offCentre, chanceOffCentre) >= ALARM;
  }

  /**
   * Whether, over some run of slices at this one, they met about as seldom as unrelated triggers.
   * Chance pairs cut such a run into gaps that are each too short to be noticed.
   */
  private boolean fellToChance(long index, CountedSlice oldest, CountedSlice newest, Gap whole) {
    double aboveChance = centred / byChance(whole);
    double perHit = StrictMath.log(aboveChance);
    // The log of how much better chance explains a stretch than their usual rate does. Odd parts
    // are meetings, and even ones the slices between them.
    IntToDoubleFunction odds =
        part ->
            centred * (1 - 1 / aboveChance) * part(part, oldest, newest).shareOf(whole)
                - (part % 2 == 1 ? perHit * meetings.centred(part / 2) : 0);
    for (long edge = index; edge <= index + 1; edge++) {
      int part = 2 * meetings.firstAtOrAfter(edge);
      if (odds.applyAsDouble(part) + bestRun(odds, part, -1) + bestRun(odds, part, 1) >= ALARM) {
        return true;
      }
    }
    return false;
  }

  /** The highest sum of the parts beyond one. It stops where the two plainly agree. */
  private double bestRun(IntToDoubleFunction odds, int from, int step) {
    double sum = 0;
    double best = 0;
    for (int part = from + step;
        part >= 0 && part <= 2 * meetings.size() && sum > -AGREEMENT && best < ALARM;
        part += step) {
      sum += odds.applyAsDouble(part);
      best = Math.max(best, sum);
    }
    return best;
  }

  private Gap part(int part, CountedSlice oldest, CountedSlice newest) {
    int at = part / 2;
    if (part % 2 == 1) {
      return meetings.slice(at).whole(first, second);
    }
    if (at == 0) {
      return oldest.until(meetings.slice(0), first, second);
    }
    CountedSlice previous = meetings.slice(at - 1);
    return at < meetings.size()
        ? previous.between(meetings.slice(at), first, second)
        : previous.between(newest, first, second).plus(newest.whole(first, second));
  }

  /** The longest gap in or beside this slice, as its ratio to the rest of the history. */
  private double longestGapAround(long index, CountedSlice oldest, CountedSlice newest, Gap whole) {
    int at = meetings.firstAtOrAfter(index - 1) - 1;
    while (at >= 0 && meetings.centred(at) == 0) {
      at--;
    }
    int previous = at;
    double longest = 0;
    for (at++; at < meetings.size(); at++) {
      if (meetings.centred(at) == 0) {
        continue;
      }
      CountedSlice next = meetings.slice(at);
      Gap between =
          previous < 0
              ? oldest.until(next, first, second)
              : meetings.tail(previous).plus(meetings.slice(previous).between(next, first, second));
      longest = Math.max(longest, between.plus(meetings.head(at)).ratioToRestOf(whole));
      if (next.index() > index + 1) {
        return longest;
      }
      longest = Math.max(longest, meetings.longest(at).ratioToRestOf(whole));
      previous = at;
    }
    Gap rest =
        meetings.slice(previous).between(newest, first, second).plus(newest.whole(first, second));
    return Math.max(longest, meetings.tail(previous).plus(rest).ratioToRestOf(whole));
  }

  /** How many centred pairs unrelated triggers would make. */
  private double byChance(Gap stretch) {
    return Math.max(1, stretch.firstTriggers())
        * (double) Math.max(1, stretch.secondTriggers())
        * (windowNanos + 1)
        / stretch.nanos();
  }
}
