package io.ticks.intake.state;

import io.ticks.intake.incidents.BoardIncidents;
import io.ticks.intake.incidents.IncidentKind;
import io.ticks.intake.ledger.CounterGlitches;
import io.ticks.intake.ledger.Segments;
import io.ticks.intake.model.ArrivalTime;
import io.ticks.intake.model.BoardTime;
import io.ticks.intake.model.IntakeListener;
import io.ticks.protocol.Bunch;
import io.ticks.schemas.Status;
import java.time.Duration;

/**
 * Publishes one board's status each second, and when its state or the drift of its counters
 * changes.
 */
public final class StatusReporter {
  private static final Duration PERIOD = Duration.ofSeconds(1);

  private final int telescopeId;
  private final long session;
  private final IntakeListener listener;
  private final BoardIncidents incidents;
  private final Segments segments;
  private final CounterGlitches glitches;
  private final BoardStateMachine machine;

  private boolean timeValid;
  private int formatVersion = -1;
  private long readoutCounter;
  private long busyCounter;
  private int ppsCounter;
  private long bunchCounter;

  private String publishedState = "";
  private boolean publishedTimeValid;
  private long publishedDrift;
  private boolean versionReported;
  private ArrivalTime periodStart = ArrivalTime.NEVER;
  private long periodStartTriggers;
  private long periodStartBusy;
  private long triggerRateHz;
  private long busyRateHz;

  public StatusReporter(
      int telescopeId,
      long session,
      IntakeListener listener,
      BoardIncidents incidents,
      Segments segments,
      CounterGlitches glitches,
      BoardStateMachine machine) {
    this.glitches = glitches;
    this.telescopeId = telescopeId;
    this.session = session;
    this.listener = listener;
    this.incidents = incidents;
    this.segments = segments;
    this.machine = machine;
  }

  /** Notes the tailer of a datagram that came in turn. */
  public void heardInTurn(Bunch bunch, long arrivalMillis) {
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
          new ArrivalTime(arrivalMillis));
    }
  }

  /** Publishes the status, if it is due. */
  public void tick(ArrivalTime now) {
    boolean periodEnded = !now.isBefore(periodStart.plus(PERIOD));
    if (periodEnded) {
      long elapsedMillis = now.millis() - periodStart.millis();
      triggerRateHz =
          Math.round((segments.counts().published() - periodStartTriggers) * 1e3 / elapsedMillis);
      busyRateHz =
          Math.round((segments.counts().busyPublished() - periodStartBusy) * 1e3 / elapsedMillis);
      periodStart = now;
      periodStartTriggers = segments.counts().published();
      periodStartBusy = segments.counts().busyPublished();
    }
    String state = machine.state().label();
    if (periodEnded
        || !state.equals(publishedState)
        || timeValid != publishedTimeValid
        || glitches.drift() != publishedDrift) {
      publishedDrift = glitches.drift();
      publishedState = state;
      publishedTimeValid = timeValid;
      listener.status(status(now));
    }
  }

  /** The address, the count of refused datagrams and the buffer's fill are the task's to add. */
  private Status status(ArrivalTime now) {
    BoardTime stamp = segments.newestStamp();
    return new Status(
        telescopeId,
        now.millis(),
        publishedState,
        timeValid,
        readoutCounter,
        busyCounter,
        ppsCounter,
        bunchCounter,
        stamp.exists() ? stamp.taiSeconds() : 0,
        stamp.exists() ? stamp.millisAheadOf(segments.newestStampArrival()) : 0,
        machine.lastHeard().millis(),
        triggerRateHz,
        busyRateHz,
        segments.counts().published(),
        incidents.total(IncidentKind.LOST),
        incidents.total(IncidentKind.RECOVERED),
        incidents.total(IncidentKind.UNSTAMPED),
        incidents.total(IncidentKind.DUPLICATE),
        0L,
        0,
        version(),
        session,
        "",
        incidents.total(IncidentKind.COUNTER_GLITCH),
        glitches.drift(),
        segments.counts().spiTimeouts(),
        segments.counts().busyMismatches(),
        "");
  }

  private String version() {
    return formatVersion < 0 ? "" : (formatVersion >> 4) + "." + (formatVersion & 15);
  }
}
