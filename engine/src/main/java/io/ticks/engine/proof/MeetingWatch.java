package io.ticks.engine.proof;

import io.ticks.engine.model.Slicing;
import io.ticks.schemas.internal.binary.VarintReader;
import io.ticks.schemas.internal.binary.VarintWriter;

/**
 * Learns how often two series of triggers meet, and notices when they stop. It is a CUSUM test:
 * each trigger that finds no partner adds to the log of the odds that the timing is wrong, and each
 * meeting takes away from it, so a chance meeting does not hide a fault.
 */
final class MeetingWatch {
  /** What a slice leaves of all that was learnt before it, so that memory is 10 s long. */
  static final float FADE = 1 - Slicing.CORE_NANOS / 10e9f;

  /** The share of a healthy night that all watches of one kind may keep by chance. */
  private static final double NEEDLESS_SHARE = 1e-4;

  /** An hour has 10^9 meetings, and chance must raise no alarm in it. */
  private static final float ALARM = 30;

  private static final double MAX_MEETING_ODDS = 8;
  private static final double MAX_SHARE_MET = 0.95;

  /** How often they have met in the current round. */
  int roundMeetings;

  // What it has learnt.
  private float meetings;
  private float firstTriggers;
  private float secondTriggers;
  private float slices;

  // What follows from that: the odds for each miss or meeting, and the odds at which cameras keep.
  private float perFirst;
  private float perSecond;
  private float perNano;
  private float perMeeting;
  private float keepLevel = Float.MAX_VALUE;

  // The odds since they last met, by each of three measures of that gap.
  private float gapFirst;
  private float gapSecond;
  private float gapTime;

  // The odds as they last met.
  private float keepOdds;
  private float alarmOdds;

  /** The slice in which the odds last stood at nought. */
  private long sinceSlice = Long.MAX_VALUE;

  // Within the slice in hand: where they last met, and how high the odds have been.
  private int lastFirst;
  private int lastSecond;
  private int lastNanos;
  private float highestKeep;
  private float highestAlarm;
  private boolean settled;

  /**
   * Notes a meeting of triggers with these ordinals in their slice.
   *
   * @param nanos its time in the slice, or 0 if this slice must raise no alarm
   */
  void meet(int first, int second, int nanos) {
    if (first == lastFirst) {
      return;
    }
    widenGap(first - 1, second - 1, nanos);
    // Nearly always, one meeting outweighs the whole gap before it.
    if (keepOdds + alarmOdds + gapFirst + gapSecond > perMeeting) {
      noteHeight();
      keepOdds = Math.max(0, Math.min(keepOdds + keepGap() - perMeeting, keepLevel));
      alarmOdds = Math.max(0, Math.min(alarmOdds + alarmGap() - perMeeting, ALARM));
    } else {
      keepOdds = 0;
      alarmOdds = 0;
    }
    settled |= keepOdds == 0;
    gapFirst = 0;
    gapSecond = 0;
    gapTime = 0;
    lastFirst = first;
    lastSecond = second;
    lastNanos = nanos;
    meetings++;
    roundMeetings++;
  }

  private void widenGap(int first, int second, int nanos) {
    gapFirst += perFirst * (float) (first - lastFirst);
    gapSecond += perSecond * (float) Math.max(0, second - lastSecond);
    gapTime += perNano * (float) (nanos - lastNanos);
  }

  private void noteHeight() {
    highestKeep = Math.max(highestKeep, keepOdds + keepGap());
    highestAlarm = Math.max(highestAlarm, alarmOdds + alarmGap());
  }

  /** Either side's misses count, unless the other has paused, or this one has a burst of noise. */
  private float keepGap() {
    return Math.min(Math.max(gapFirst, gapSecond), 3 * Math.min(gapFirst, gapSecond));
  }

  private float alarmGap() {
    return Math.min(gapTime, Math.min(gapFirst, gapSecond));
  }

  /** Forgets how high the odds were in the slice before. */
  void beginSlice() {
    lastFirst = 0;
    lastSecond = 0;
    lastNanos = 0;
    highestKeep = 0;
    highestAlarm = 0;
    settled = false;
  }

  /** Takes the triggers and the nanoseconds of the whole slice. */
  void endSlice(long index, int first, int second, int nanos) {
    widenGap(first, second, nanos);
    noteHeight();
    sinceSlice = settled && !objects() ? index : Math.min(sinceSlice, index);
    meetings *= FADE;
    firstTriggers = (firstTriggers + (float) first) * FADE;
    secondTriggers = (secondTriggers + (float) second) * FADE;
    slices = (slices + 1) * FADE;
  }

  /**
   * Renews the odds from what it has learnt.
   *
   * @param chanceShare the share of the meetings that unrelated triggers would make
   * @param watches how many there are of its kind
   */
  void fit(double chanceShare, int watches) {
    perFirst = perMiss(firstTriggers, chanceShare);
    perSecond = perMiss(secondTriggers, chanceShare);
    // A rate that rests on few meetings may be far too high.
    perNano =
        (float) (perSlice() * (1 - chanceShare) / Slicing.CORE_NANOS * meetings / (meetings + 10));
    perMeeting = (float) Math.min(MAX_MEETING_ODDS, -StrictMath.log(chanceShare));
    // Each meeting starts a gap that may be long by chance, which would cost three slices or more.
    keepLevel = (float) StrictMath.log(watches * (5 + 3 * perSlice()) / NEEDLESS_SHARE);
  }

  private float perMiss(float triggers, double chanceShare) {
    double met = Math.min(MAX_SHARE_MET, meetings / (triggers + 1));
    return (float) StrictMath.log((1 - met * chanceShare) / (1 - met));
  }

  /** Corrects the meetings so far, now that what counts as one has changed. */
  void scale(float factor) {
    meetings *= factor;
  }

  /** Stops testing until the next fit, but goes on learning. */
  void rest() {
    perFirst = 0;
    perSecond = 0;
    perNano = 0;
    acquit();
  }

  void acquit() {
    gapFirst = 0;
    gapSecond = 0;
    gapTime = 0;
    keepOdds = 0;
    alarmOdds = 0;
    sinceSlice = Long.MAX_VALUE;
  }

  /** Whether the latest slice, and all since {@link #sinceSlice}, should be kept. */
  boolean objects() {
    return highestKeep > keepLevel;
  }

  boolean alarms() {
    return highestAlarm > ALARM;
  }

  long sinceSlice() {
    return sinceSlice;
  }

  /** Whether it knows so little that the latest slice's meetings change much. */
  boolean hasNews() {
    return lastFirst > 0 && (meetings < 32 || slices < 8);
  }

  double perSlice() {
    return meetings / Math.max(1, slices);
  }

  /** The log of how much reason there is to believe that they agree now. */
  double trust() {
    return StrictMath.log(perSlice()) - highestKeep;
  }

  void write(VarintWriter out) {
    Floats.put(
        out.put(sinceSlice).put(roundMeetings), meetings, firstTriggers, secondTriggers, slices);
    Floats.put(out, perFirst, perSecond, perNano, perMeeting, keepLevel);
    Floats.put(out, gapFirst, gapSecond, gapTime, keepOdds, alarmOdds);
  }

  void read(VarintReader in) {
    sinceSlice = in.next();
    roundMeetings = in.nextInt();
    meetings = Floats.next(in);
    firstTriggers = Floats.next(in);
    secondTriggers = Floats.next(in);
    slices = Floats.next(in);
    perFirst = Floats.next(in);
    perSecond = Floats.next(in);
    perNano = Floats.next(in);
    perMeeting = Floats.next(in);
    keepLevel = Floats.next(in);
    gapFirst = Floats.next(in);
    gapSecond = Floats.next(in);
    gapTime = Floats.next(in);
    keepOdds = Floats.next(in);
    alarmOdds = Floats.next(in);
  }
}
