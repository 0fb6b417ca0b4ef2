package io.ticks.intake.state;

import io.ticks.intake.incidents.BoardIncidents;
import io.ticks.intake.incidents.IncidentKind;
import io.ticks.intake.ledger.Segments;
import io.ticks.intake.model.IntakeListener;
import io.ticks.protocol.Bunch;
import io.ticks.schemas.Status;

/** Watches one board's state, and publishes it each second and on change. */
public final class StatusReporter {
  public static final long SILENCE_MILLIS = 1000;

  private static final long PERIOD_MILLIS = 1000;
  private static final String SILENT = "silent";

  private final int telescopeId;
  private final long session;
  private final IntakeListener listener;
  private final BoardIncidents incidents;
  private final Segments segments;

  private long heardMillis;
  private boolean running;
  private boolean timeValid;
  private int formatVersion = -1;
  private long readoutCounter;
  private long busyCounter;
  private int ppsCounter;
  private long bunchCounter;

  private String publishedState = "";
  private boolean publishedTimeValid;
  private boolean silenceReported;
  private boolean versionReported;
  private long periodStartMillis;
  private long periodStartTriggers;
  private long periodStartBusy;
  private long triggerRateHz;
  private long busyRateHz;

  public StatusReporter(
      int telescopeId,
      long session,
      IntakeListener listener,
      BoardIncidents incidents,
      Segments segments) {
    this.telescopeId = telescopeId;
    this.session = session;
    this.listener = listener;
    this.incidents = incidents;
    this.segments = segments;
  }

  /** Any bunch is a sign of life, once the board has been heard in turn. */
  public void stillSending(long arrivalMillis) {
    heardMillis = heardMillis == 0 ? 0 : arrivalMillis;
  }

  /** Takes the board's state from a datagram that came in turn. */
  public void heard(Bunch bunch, long arrivalMillis) {
    if (bunch.size() == 0
        && bunch.running()
        && !bunch.tailerTimeValid()
        && (timeValid || !running)) {
      incidents.count(IncidentKind.TIME_INVALID, 0, "it is running with no valid time.");
    }
    heardMillis = Math.max(heardMillis, arrivalMillis);
    running = bunch.running();
    timeValid = bunch.tailerTimeValid();
    formatVersion = bunch.formatVersion();
    readoutCounter = bunch.tailerReadoutCounter();
    busyCounter = bunch.tailerBusyCounter();
    ppsCounter = bunch.tailerPpsCounter();
    bunchCounter = bunch.bunchCounter();
    if (formatVersion != Bunch.KNOWN_FORMAT_VERSION && !versionReported) {
      versionReported = true;
      incidents.report(
          IncidentKind.FORMAT_VERSION,
          0,
          false,
          "it sends format " + version() + ", which is read as if it were 0.6.",
          arrivalMillis);
    }
  }

  /**
   * Publishes what is due. {@code expected} says that other boards have been sending for a while.
   */
  public void tick(long nowMillis, boolean expected) {
    boolean silent = heardMillis == 0 || nowMillis - heardMillis >= SILENCE_MILLIS;
    if (silent && !silenceReported && (heardMillis != 0 || expected)) {
      String message =
          heardMillis == 0
              ? "it has not been heard, although other boards have."
              : "it has sent nothing for a second, not even a heartbeat.";
      incidents.report(IncidentKind.SILENT, 0, false, message, nowMillis);
      silenceReported = true;
    }
    silenceReported &= silent;

    long elapsedMillis = nowMillis - periodStartMillis;
    boolean periodEnded = elapsedMillis >= PERIOD_MILLIS;
    if (periodEnded) {
      triggerRateHz =
          Math.round((segments.published() - periodStartTriggers) * 1e3 / elapsedMillis);
      busyRateHz = Math.round((segments.busyPublished() - periodStartBusy) * 1e3 / elapsedMillis);
      periodStartMillis = nowMillis;
      periodStartTriggers = segments.published();
      periodStartBusy = segments.busyPublished();
    }
    String state = silent ? SILENT : running ? "running" : "standby";
    if (periodEnded || !state.equals(publishedState) || timeValid != publishedTimeValid) {
      publishedState = state;
      publishedTimeValid = timeValid;
      listener.status(status(nowMillis));
    }
  }

  /** The address, the count of refused datagrams and the buffer's fill are the task's to add. */
  private Status status(long nowMillis) {
    long stampMillis = segments.stampNanos() / 1_000_000;
    return new Status(
        telescopeId,
        nowMillis,
        publishedState,
        timeValid,
        readoutCounter,
        busyCounter,
        ppsCounter,
        bunchCounter,
        stampMillis / 1000,
        segments.stampNanos() < 0 ? 0 : stampMillis - segments.stampArrivalMillis(),
        heardMillis,
        triggerRateHz,
        busyRateHz,
        segments.published(),
        incidents.total(IncidentKind.LOST),
        incidents.total(IncidentKind.RECOVERED),
        incidents.total(IncidentKind.UNSTAMPED),
        incidents.total(IncidentKind.DUPLICATE),
        0L,
        0,
        version(),
        session,
        "");
  }

  private String version() {
    return formatVersion < 0 ? "" : (formatVersion >> 4) + "." + (formatVersion & 15);
  }
}
