package io.ticks.engine.merge;

import io.ticks.engine.model.IncidentReports;
import io.ticks.engine.route.Segment;
import java.util.Locale;

/** The incidents of one subarray's merge. Each names the stretch of time that it concerns. */
final class MergeReports {
  private static final long CLOCK_REPORT_MILLIS = 60_000;

  private final IncidentReports reports;
  private long clockReportedMillis;

  MergeReports(IncidentReports reports) {
    this.reports = reports;
  }

  void delivered(int telescopeId, Delivery delivery) {
    Segment segment = delivery.segment();
    if (delivery.missing() > 0) {
      reports.addShared(
          "late",
          telescopeId,
          delivery.missing(),
          "its progress names triggers that the trigger topic does not hold"
              + at(segment)
              + ". They were deleted, filtered out or held up, or its worker died while sending them. Cameras keep all, and a later run may find more coincidences there.");
    }
    if (delivery.deleted() > 0) {
      reports.addShared(
          "input_lost",
          telescopeId,
          delivery.deleted(),
          "triggers were deleted from their topic before the app read them, and it goes on"
              + at(segment)
              + ". Cameras keep all of the gap. Raise the topics' retention.");
    }
    if (delivery.lost() > 0) {
      reports.addShared(
          "lost",
          telescopeId,
          delivery.lost(),
          "no receiver has the triggers just before those" + at(segment) + ".");
    }
    if (delivery.misrouted()) {
      reports.addShared(
          "late",
          telescopeId,
          segment.triggers(),
          "its triggers"
              + at(segment)
              + " were routed under another array file or window. Cameras keep all, and coincidences at the edges of slices may be missed. If this goes on, give every instance the same settings.");
    }
    long aheadMillis = segment.arrivalMillis() - delivery.shiftMillis() - segment.routedMillis();
    if (aheadMillis > Delivered.SKEW_MILLIS
        && segment.arrivalMillis() - clockReportedMillis >= CLOCK_REPORT_MILLIS) {
      clockReportedMillis = segment.arrivalMillis();
      reports.addShared(
          "host_clock",
          telescopeId,
          0,
          "its connector's host clock is "
              + aheadMillis
              + " ms ahead of the app's"
              + at(segment)
              + ". A later run may apply pointings that much sooner than this one. Synchronize the hosts.");
    }
  }

  void late(int telescopeId, Segment segment) {
    reports.addShared(
        "late",
        telescopeId,
        segment.triggers(),
        "its connector published triggers"
            + at(segment)
            + " after the app had stopped waiting for it, so they miss their coincidences.");
  }

  void lateRecord(String what, long lateMillis, long clockMillis) {
    reports.addShared(
        "host_clock",
        0,
        0,
        "By the connector's host clock, "
            + what
            + " took effect "
            + lateMillis
            + " ms before the app had it. A later run will apply it from host time "
            + (clockMillis - lateMillis)
            + " ms, and this one from "
            + clockMillis
            + " ms. Synchronize the clocks of the connector's host and the brokers.");
  }

  void tooManyUncovered(int telescopeId, long triggers) {
    reports.addShared(
        "late",
        telescopeId,
        triggers,
        "the progress topic no longer covers some of its triggers, so they join no coincidence.");
  }

  void gone(int telescopeId) {
    reports.addShared(
        "silent",
        telescopeId,
        0,
        "no connector publishes its progress, so the app has stopped waiting for it.");
  }

  private static String at(Segment segment) {
    long nanos = segment.firstNanos();
    return segment.triggers() == 0
        ? " from host time " + segment.arrivalMillis() + " ms"
        : String.format(
            Locale.ROOT, " from TAI %d.%09d", nanos / 1_000_000_000, nanos % 1_000_000_000);
  }
}
