package io.ticks.engine.merge;

import io.ticks.engine.model.IncidentReports;
import io.ticks.schemas.internal.codec.LogSegment;
import java.util.Locale;

/** The incidents of the merge. Each names the stretch of time that it concerns. */
record MergeReports(IncidentReports reports) {
  void repeated(LogSegment segment) {
    add(
        "duplicate",
        segment,
        segment.triggers(),
        "the log holds records that were sent twice%s. They are used once.");
  }

  void deleted(LogSegment next, long triggers) {
    add(
        "input_lost",
        next,
        triggers,
        "the app has not had some triggers that its connector published, and goes on%s. Cameras keep all of the gap.");
  }

  void lost(LogSegment next, long triggers) {
    add("lost", next, triggers, "no connector has published the triggers just before those%s.");
  }

  void unreadable(LogSegment segment) {
    add(
        "rejected",
        segment,
        segment.triggers(),
        "its triggers%s cannot be read from the log. Cameras keep all there.");
  }

  void late(LogSegment segment) {
    add(
        "late",
        segment,
        segment.triggers(),
        "its connector published triggers%s after the app had stopped waiting for it, so they miss their coincidences.");
  }

  private void add(String kind, LogSegment segment, long triggers, String message) {
    if (triggers > 0) {
      reports.add(kind, segment.telescopeId(), triggers, message.replace("%s", at(segment)));
    }
  }

  void skewed(int telescopeId, String receiver, long aheadMillis) {
    reports.add(
        "host_clock",
        telescopeId,
        0,
        "the host clock of receiver '%s' is %d ms %s that of the other, so neither can fill the other's gaps. Synchronize the two hosts."
            .formatted(receiver, Math.abs(aheadMillis), aheadMillis > 0 ? "ahead of" : "behind"));
  }

  void lateRecord(String what, long lateMillis, long clockMillis) {
    reports.add(
        "host_clock",
        0,
        0,
        "By the connector's host clock, %s took effect %d ms before the app had it. A later run will apply it from host time %d ms, and this one from %d ms. Let the brokers set the timestamps of the log, the pointings and the observations, and synchronize their clocks."
            .formatted(what, lateMillis, clockMillis - lateMillis, clockMillis));
  }

  void gone(int telescopeId) {
    reports.add(
        "silent",
        telescopeId,
        0,
        "no connector publishes its progress, so the app has stopped waiting for it.");
  }

  private static String at(LogSegment segment) {
    long nanos = segment.firstNanos();
    return segment.triggers() == 0
        ? " from host time " + segment.arrivalMillis() + " ms"
        : String.format(
            Locale.ROOT, " from TAI %d.%09d", nanos / 1_000_000_000, nanos % 1_000_000_000);
  }
}
