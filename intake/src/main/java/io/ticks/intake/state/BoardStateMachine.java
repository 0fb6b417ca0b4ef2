package io.ticks.intake.state;

import io.ticks.intake.incidents.BoardIncidents;
import io.ticks.intake.incidents.IncidentKind;
import io.ticks.intake.model.ArrivalTime;
import io.ticks.protocol.Bunch;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** Turns what is heard of one board into events, and reports the changes that are faults. */
public final class BoardStateMachine {
  /** A board sends at least every 10 ms, so one that is quiet for this long is silent. */
  public static final Duration SILENCE = Duration.ofSeconds(1);

  private final BoardIncidents incidents;
  private BoardState state = BoardState.UNHEARD;

  /** What the newest datagram that came in turn said. */
  private @Nullable BoardEvent said;

  private long heardArrivalMillis;

  public BoardStateMachine(BoardIncidents incidents) {
    this.incidents = incidents;
  }

  /** Takes the board's state from a datagram that came in turn. */
  public void heardInTurn(Bunch bunch, long arrivalMillis) {
    BoardEvent event = BoardEvent.of(bunch);
    // Triggers with no valid time are reported as they are booked.
    if (event == BoardEvent.NO_LOCK && said != event && bunch.size() == 0) {
      incidents.count(IncidentKind.TIME_INVALID, 0, "it is running with no valid time.");
    }
    said = event;
    heardArrivalMillis = Math.max(heardArrivalMillis, arrivalMillis);
    state = state.after(event);
  }

  /** A datagram that may be old is a sign of life, but its tailer is not believed. */
  public void heard(long arrivalMillis) {
    if (said != null) {
      heardArrivalMillis = arrivalMillis;
      state = state.after(said);
    }
  }

  /** Notices silence. {@code othersHeard} says that some board has been sending for a while. */
  public void tick(ArrivalTime now, boolean othersHeard) {
    if (othersHeard) {
      fallSilent(
          BoardEvent.OTHERS_HEARD, "it has not been heard, although other boards have.", now);
    }
    if (!now.isBefore(lastHeard().plus(SILENCE))) {
      fallSilent(
          BoardEvent.QUIET_SECOND, "it has sent nothing for a second, not even a heartbeat.", now);
    }
  }

  private void fallSilent(BoardEvent event, String message, ArrivalTime now) {
    BoardState before = state;
    state = state.after(event);
    if (state != before) {
      incidents.report(IncidentKind.SILENT, 0, false, message, now);
    }
  }

  public boolean isUnlocked() {
    return state == BoardState.UNLOCKED;
  }

  BoardState state() {
    return state;
  }

  ArrivalTime lastHeard() {
    return new ArrivalTime(heardArrivalMillis);
  }
}
