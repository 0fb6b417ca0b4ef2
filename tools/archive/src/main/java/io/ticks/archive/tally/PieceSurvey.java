package io.ticks.archive.tally;

import static io.ticks.archive.model.RecordTimes.NANOS_PER_SECOND;

import io.ticks.archive.model.ArrivalLog;
import io.ticks.archive.model.RecordTimes;
import io.ticks.archive.model.Stretch;
import io.ticks.protocol.LeapSeconds;
import io.ticks.schemas.Trigger;
import java.time.Instant;
import java.util.LongSummaryStatistics;
import java.util.Set;
import java.util.TreeSet;

/**
 * Finds which boards triggered in a part of the log, and how their time lies against the host's.
 */
public final class PieceSurvey {
  /** A board whose stamps are further than this from the others' has a wrong clock. */
  private static final long WILD_NANOS = 20 * NANOS_PER_SECOND;

  private static final long NANOS_PER_MILLI = 1_000_000;

  /** Boards are on time unless all are further off than this, as in a replay. */
  private static final long ON_TIME_NANOS = 2 * NANOS_PER_SECOND;

  /** Stamps are older than their arrival, but by less than this. */
  private static final long LEAD_NANOS = NANOS_PER_SECOND / 4;

  private final Set<Integer> telescopeIds = new TreeSet<>();
  private final LongSummaryStatistics arrivalsMillis = new LongSummaryStatistics();
  private final long taiLeadNanos;
  private long leastLagNanos = Long.MAX_VALUE;

  private PieceSurvey(long millis) {
    taiLeadNanos =
        LeapSeconds.system().taiNanos(Instant.ofEpochMilli(millis)) - millis * NANOS_PER_MILLI;
  }

  public static PieceSurvey of(ArrivalLog log, ArrivalLog.Part part) {
    PieceSurvey survey = new PieceSurvey(part.fromMillis());
    log.read(part, survey::add);
    return survey;
  }

  private void add(Trigger trigger, long arrivalMillis) {
    telescopeIds.add(trigger.getTelescopeId());
    arrivalsMillis.accept(arrivalMillis);
    long lag = lagNanos(RecordTimes.of(trigger), arrivalMillis);
    leastLagNanos = Math.abs(lag) < Math.abs(leastLagNanos) ? lag : leastLagNanos;
  }

  private long lagNanos(long stampNanos, long arrivalMillis) {
    return arrivalMillis * NANOS_PER_MILLI + taiLeadNanos - stampNanos;
  }

  public long firstArrivalMillis() {
    return arrivalsMillis.getMin();
  }

  public Set<Integer> telescopeIds() {
    return telescopeIds;
  }

  /** The boards' time from a little before the first arrival to the last. */
  public Stretch stretch() {
    long shift = taiLeadNanos - (Math.abs(leastLagNanos) <= ON_TIME_NANOS ? 0 : leastLagNanos);
    return new Stretch(
            arrivalsMillis.getMin() * NANOS_PER_MILLI + shift - LEAD_NANOS,
            (arrivalsMillis.getMax() + 1) * NANOS_PER_MILLI + shift)
        .within(Stretch.ALWAYS);
  }

  /**
   * Whether an observation's export could miss this trigger, since it lies far from its time's
   * others.
   */
  boolean isAstray(long stampNanos, long arrivalMillis) {
    long lag = lagNanos(stampNanos, arrivalMillis);
    return Math.abs(lag - leastLagNanos) > WILD_NANOS || lag < -WILD_NANOS;
  }
}
