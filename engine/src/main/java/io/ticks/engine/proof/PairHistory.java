package io.ticks.engine.proof;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.IntToDoubleFunction;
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

  private record Meeting(CountedSlice slice, PairCounts counts) {}

  final int first;
  final int second;

  private final long windowNanos;
  private final List<Meeting> meetings = new ArrayList<>();
  private long centred;
  private long offCentre;

  PairHistory(int first, int second, long windowNanos) {
    this.first = first;
    this.second = second;
    this.windowNanos = windowNanos;
  }

  void add(CountedSlice slice, PairCounts counts) {
    meetings.add(firstAtOrAfter(slice.index()), new Meeting(slice, counts));
    centred += counts.centred();
    offCentre += counts.offCentre();
  }

  /** Whether they have met often enough for any test to tell. */
  boolean isNotable() {
    return centred > 1 || offCentre > 2;
  }

  long centred() {
    return centred;
  }

  /** Returns whether no meeting is left. */
  boolean remove(CountedSlice slice) {
    int at = meetings.get(0).slice().index() == slice.index() ? 0 : firstAtOrAfter(slice.index());
    PairCounts counts = meetings.remove(at).counts();
    centred -= counts.centred();
    offCentre -= counts.offCentre();
    return meetings.isEmpty();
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
    for (int at = step > 0 ? firstAtOrAfter(from.index()) : firstAtOrAfter(from.index() + 1) - 1;
        at >= 0 && at < meetings.size();
        at += step) {
      CountedSlice slice = meetings.get(at).slice();
      if (step * (slice.index() - limit) > 0) {
        break;
      }
      hits += meetings.get(at).counts().centred();
      misses += meetings.get(at).counts().offCentre();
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
        meetings.stream().mapToDouble(m -> byChance(m.slice().whole(first, second))).sum();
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
                - (part % 2 == 1 ? perHit * meetings.get(part / 2).counts().centred() : 0);
    for (long edge = index; edge <= index + 1; edge++) {
      int part = 2 * firstAtOrAfter(edge);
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
      return meetings.get(at).slice().whole(first, second);
    }
    if (at == 0) {
      return oldest.until(meetings.get(0).slice(), first, second);
    }
    CountedSlice previous = meetings.get(at - 1).slice();
    return at < meetings.size()
        ? previous.between(meetings.get(at).slice(), first, second)
        : previous.between(newest, first, second).plus(newest.whole(first, second));
  }

  /** The longest gap in or beside this slice, as its ratio to the rest of the history. */
  private double longestGapAround(long index, CountedSlice oldest, CountedSlice newest, Gap whole) {
    int at = firstAtOrAfter(index - 1) - 1;
    while (at >= 0 && meetings.get(at).counts().centred() == 0) {
      at--;
    }
    Meeting previous = at < 0 ? null : meetings.get(at);
    double longest = 0;
    for (at++; at < meetings.size(); at++) {
      Meeting next = meetings.get(at);
      if (next.counts().centred() == 0) {
        continue;
      }
      Gap before =
          previous == null
              ? oldest.until(next.slice(), first, second)
              : previous
                  .counts()
                  .tail()
                  .plus(previous.slice().between(next.slice(), first, second));
      longest = Math.max(longest, before.plus(next.counts().head()).ratioToRestOf(whole));
      if (next.slice().index() > index + 1) {
        return longest;
      }
      longest = Math.max(longest, next.counts().longest().ratioToRestOf(whole));
      previous = next;
    }
    Meeting last = Objects.requireNonNull(previous);
    Gap rest = last.slice().between(newest, first, second).plus(newest.whole(first, second));
    return Math.max(longest, last.counts().tail().plus(rest).ratioToRestOf(whole));
  }

  /** How many centred pairs unrelated triggers would make. */
  private double byChance(Gap stretch) {
    return Math.max(1, stretch.firstTriggers())
        * (double) Math.max(1, stretch.secondTriggers())
        * (windowNanos + 1)
        / stretch.nanos();
  }

  /** It searches from the newest, where nearly all questions are. */
  private int firstAtOrAfter(long index) {
    int at = meetings.size();
    while (at > 0 && meetings.get(at - 1).slice().index() >= index) {
      at--;
    }
    return at;
  }
}
