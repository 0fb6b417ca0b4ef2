package io.ticks.intake;

import io.ticks.intake.model.ArrivalTime;
import io.ticks.intake.model.BoardPosition;
import io.ticks.intake.model.IntakeListener;
import io.ticks.intake.model.TriggerColumns;
import io.ticks.schemas.Incident;
import io.ticks.schemas.Progress;
import io.ticks.schemas.Status;
import io.ticks.schemas.Trigger;
import java.util.ArrayList;
import java.util.List;

/** An intake of telescopes 1 and 2, with all that it has published. Only telescope 1 sends. */
public final class RecordedIntake implements IntakeListener {
  public final List<Trigger> triggers = new ArrayList<>();
  public final List<Progress> segments = new ArrayList<>();
  public final List<Incident> incidents = new ArrayList<>();
  public final List<Incident> secondBoardsIncidents = new ArrayList<>();
  public final List<Status> statuses = new ArrayList<>();
  public final List<String> refusals = new ArrayList<>();
  public BoardPosition position;

  private long arrivalMillis = (ScriptedBoard.START_SECOND + 100 - 37) * 1000;
  private final boolean triggerTypes;
  private Intake intake;

  public RecordedIntake() {
    this(true);
  }

  public RecordedIntake(boolean triggerTypes) {
    this.triggerTypes = triggerTypes;
    intake = newIntake();
    intake.tick(new ArrivalTime(arrivalMillis));
  }

  private Intake newIntake() {
    return new Intake(
        List.of(1, 2), arrivalMillis, Intake.DEFAULT_REORDER_MILLIS, triggerTypes, this);
  }

  public RecordedIntake receive(byte[]... datagrams) {
    for (byte[] datagram : datagrams) {
      intake.datagram(0, arrivalMillis, datagram, 0, datagram.length);
    }
    return this;
  }

  /** Lets arrival time pass, tick by tick. */
  public RecordedIntake pass(long millis) {
    for (long left = millis; left > 0; left -= Intake.TICK_MILLIS) {
      arrivalMillis += Intake.TICK_MILLIS;
      intake.tick(new ArrivalTime(arrivalMillis));
    }
    return this;
  }

  /** Lets arrival time pass with no tick, as a pause in a capture does. */
  public RecordedIntake skip(long millis) {
    arrivalMillis += millis;
    return this;
  }

  /** Long enough for all that waits to be published, and too short for silence. */
  public RecordedIntake settle() {
    return pass(600);
  }

  /** Starts a new session from the last position, so long after this one has stopped. */
  public RecordedIntake restartAfter(long millis) {
    arrivalMillis += millis;
    intake = newIntake();
    intake.resume(0, position, true, new ArrivalTime(arrivalMillis));
    intake.tick(new ArrivalTime(arrivalMillis));
    return this;
  }

  /** Each incident of telescope 1 as its kind and its number of triggers. */
  public List<String> reports() {
    return incidents.stream().map(i -> i.getKind() + " " + i.getTriggers()).toList();
  }

  public Status lastStatus() {
    return statuses.get(statuses.size() - 1);
  }

  public List<Long> readoutCounters() {
    return triggers.stream().map(Trigger::getReadoutCounter).toList();
  }

  @Override
  public void segment(Progress progress, TriggerColumns columns, BoardPosition reached) {
    if (progress.getTelescopeId() == 1) {
      long firstSequence = progress.getEndSequence() - columns.size();
      for (int i = 0; i < columns.size(); i++) {
        triggers.add(columns.record(i, 1, progress.getSession(), firstSequence + i));
      }
      if (columns.size() > 0 || progress.getIncomplete()) {
        segments.add(progress);
      }
      position = reached == null ? position : reached;
    }
  }

  @Override
  public void incident(Incident incident) {
    (incident.getTelescopeId() == 1 ? incidents : secondBoardsIncidents).add(incident);
  }

  @Override
  public void status(Status status) {
    if (status.getTelescopeId() == 1) {
      statuses.add(status);
    }
  }

  @Override
  public void refused(int board, String reason, byte[] datagram, int offset, int length) {
    refusals.add(reason);
  }
}
