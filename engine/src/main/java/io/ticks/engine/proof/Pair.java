package io.ticks.engine.proof;

import static io.ticks.engine.proof.MeetingWatch.FADE;

import io.ticks.engine.model.Slicing;
import io.ticks.schemas.internal.binary.VarintReader;
import io.ticks.schemas.internal.binary.VarintWriter;

/**
 * Two telescopes whose triggers have come close, known by their places in the subarray. It learns
 * how wide their peak is. They <i>meet</i> when two triggers fall within it, and are a <i>link</i>
 * once they do that far more often than chance would have it.
 */
final class Pair {
  /** Chance makes a link less than once in a million tries. */
  private static final double LINK = 14;

  /** A peak is narrowed no further than this, nor once chance makes as little of it as this. */
  private static final int MIN_PEAK_NANOS = 50;

  private static final double NEGLIGIBLE_CHANCE = 1 / 300.0;

  private static final float OFF_CENTRE_KEEP = 8;
  private static final float OFF_CENTRE_ALARM = 14;
  private static final float OFF_CENTRE_MOST = 16;
  private static final float OFF_CENTRE_FADE = 0.99f;

  final int first;
  final int second;
  final MeetingWatch watch = new MeetingWatch();

  /** How many meetings chance would have made in the current round. */
  float roundChance;

  private final int windowNanos;

  /** Element i counts their triggers that were at most the window, halved i + 1 times, apart. */
  private final float[] within;

  /** What chance would put in each nanosecond of those counts. */
  private float chancePerNano;

  private int peak;
  private boolean link;

  /** By how much triggers further apart than half the window have lately outweighed the others. */
  private float offCentre;

  private long offCentreSince = Long.MAX_VALUE;

  Pair(int first, int second, int windowNanos) {
    this.first = first;
    this.second = second;
    this.windowNanos = windowNanos;
    within =
        new float[Math.max(1, 31 - Integer.numberOfLeadingZeros(windowNanos / MIN_PEAK_NANOS))];
  }

  /** Counts two triggers that are up to two windows apart. */
  void learn(int apartNanos) {
    int widths = 0;
    while (widths < within.length && apartNanos <= halfWidthNanos(widths)) {
      within[widths++]++;
    }
    // Unrelated triggers are off centre three times as often as not, however their rates vary.
    offCentre += widths == 0 ? 1 : -4;
  }

  /** Two triggers meet if they are at most this far apart. */
  int peakNanos() {
    return halfWidthNanos(peak);
  }

  private int halfWidthNanos(int width) {
    return windowNanos >> (width + 1);
  }

  /** A slice that is not {@code whole} raises no alarm. */
  void endSlice(long index, PairScan scan, boolean whole) {
    float chance =
        (float) scan.seenInHead[first] * (float) scan.seenInHead[second] / (float) scan.headNanos;
    chancePerNano = (chancePerNano + chance) * FADE;
    roundChance +=
        (float) scan.seen[first]
            * (float) scan.seen[second]
            * (float) (2 * peakNanos() + 1)
            / (float) Slicing.CORE_NANOS;
    for (int width = 0; width < within.length; width++) {
      within[width] *= FADE;
    }
    float allowed = 3 * chance * (float) (3 * windowNanos);
    offCentre = Math.max(0, Math.min(offCentre * OFF_CENTRE_FADE - allowed, OFF_CENTRE_MOST));
    offCentreSince = offCentre < 1 ? index : Math.min(offCentreSince, index);
    watch.endSlice(
        index, scan.seen[first], scan.seen[second], whole ? (int) Slicing.CORE_NANOS : 0);
  }

  /** Chooses the width at which their peak stands out most, and decides whether they are a link. */
  void fit(int links) {
    int before = peak;
    double best = 0;
    for (int width = 0; width < within.length; width++) {
      double chance = chance(width);
      // The first count is why the pair is known at all.
      double surprise = within[width] < 2 * chance ? 0 : Chance.surprise(within[width] - 1, chance);
      if (surprise > best) {
        best = surprise;
        peak = width;
      }
      if (surprise >= LINK && chance < NEGLIGIBLE_CHANCE * within[width]) {
        break;
      }
    }
    link = best >= LINK;
    peak = link ? peak : 0;
    if (peak != before) {
      watch.scale(within[peak] / Math.max(1, within[before]));
    }
    if (link) {
      watch.fit(chanceShare(), Math.max(1, links));
    } else {
      watch.rest();
    }
  }

  private double chance(int width) {
    return chancePerNano * (2.0 * halfWidthNanos(width) + 1);
  }

  double chanceShare() {
    return chance(peak) / within[peak];
  }

  boolean isLink() {
    return link;
  }

  /** How much there is to remember of them, in triggers that came close. */
  double weight() {
    return within[0] + offCentre;
  }

  boolean isOffCentre() {
    return offCentre >= OFF_CENTRE_KEEP;
  }

  /** Whether they speak against the latest slice. */
  boolean objects() {
    return isOffCentre() || watch.objects();
  }

  /** The first slice that they speak against. */
  long sinceSlice() {
    return Math.min(
        isOffCentre() ? offCentreSince : Long.MAX_VALUE,
        watch.objects() ? watch.sinceSlice() : Long.MAX_VALUE);
  }

  Doubt doubt() {
    return offCentre >= OFF_CENTRE_ALARM
        ? Doubt.OFF_CENTRE
        : watch.alarms() ? Doubt.INTERRUPTED : Doubt.APART;
  }

  void beginAgain() {
    offCentre = 0;
    offCentreSince = Long.MAX_VALUE;
    watch.acquit();
  }

  void write(VarintWriter out) {
    out.put(first).put(second).put(windowNanos).put(peak).put(link).put(offCentreSince);
    Floats.put(out, within);
    Floats.put(out, chancePerNano, offCentre, roundChance);
    watch.write(out);
  }

  static Pair read(VarintReader in) {
    Pair pair = new Pair(in.nextInt(), in.nextInt(), in.nextInt());
    pair.peak = in.nextInt();
    pair.link = in.nextBoolean();
    pair.offCentreSince = in.next();
    for (int width = 0; width < pair.within.length; width++) {
      pair.within[width] = Floats.next(in);
    }
    pair.chancePerNano = Floats.next(in);
    pair.offCentre = Floats.next(in);
    pair.roundChance = Floats.next(in);
    pair.watch.read(in);
    return pair;
  }
}
