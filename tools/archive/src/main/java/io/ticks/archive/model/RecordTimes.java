package io.ticks.archive.model;

import io.ticks.engine.model.OfflineTrigger;
import io.ticks.schemas.Coincidence;
import io.ticks.schemas.CoincidenceMember;
import io.ticks.schemas.Trigger;
import io.ticks.schemas.Verdict;

/** The times of records, as nanoseconds of TAI. */
public final class RecordTimes {
  public static final long NANOS_PER_SECOND = 1_000_000_000;

  private RecordTimes() {}

  public static long of(Trigger trigger) {
    return nanos(trigger.getTaiSeconds(), trigger.getNanoseconds());
  }

  /** What an export keeps of a trigger. */
  public static OfflineTrigger row(Trigger trigger) {
    return new OfflineTrigger(
        of(trigger),
        trigger.getTimeValid(),
        trigger.getBusy(),
        trigger.getReadoutCounter(),
        trigger.getBusyCounter(),
        trigger.getSpi());
  }

  public static long of(CoincidenceMember member) {
    return nanos(member.getTaiSeconds(), member.getNanoseconds());
  }

  public static long of(Coincidence coincidence) {
    return nanos(coincidence.getTaiSeconds(), coincidence.getNanoseconds());
  }

  public static Stretch of(Verdict verdict) {
    return new Stretch(
        nanos(verdict.getStartTaiSeconds(), verdict.getStartNanoseconds()),
        nanos(verdict.getEndTaiSeconds(), verdict.getEndNanoseconds()));
  }

  public static long nanos(long seconds, int nanoseconds) {
    return seconds * NANOS_PER_SECOND + nanoseconds;
  }
}
