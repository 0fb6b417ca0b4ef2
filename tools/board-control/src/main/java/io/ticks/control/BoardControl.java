package io.ticks.control;

import io.ticks.protocol.LeapSeconds;
import java.io.IOException;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * What an operator can do to a set of boards. Each action goes on with the boards that answer, and
 * then throws a {@link FailureException} that names the others.
 */
public final class BoardControl {
  private interface Action {
    void run(ControlSession session) throws IOException, InterruptedException;
  }

  private final List<BoardEndpoint> boards;
  private final ControlSettings settings;
  private final Consumer<String> sent;
  private final Consumer<String> warnings;

  /**
   * Nothing is opened or sent yet.
   *
   * @param sent told in a line of each word that a board has echoed
   */
  public BoardControl(
      List<BoardEndpoint> boards,
      ControlSettings settings,
      Consumer<String> sent,
      Consumer<String> warnings) {
    this.boards = List.copyOf(boards);
    this.settings = settings;
    this.sent = sent;
    this.warnings = warnings;
  }

  /** Resets the boards, sets them up, and starts them all on the same PPS. */
  public void start(BoardSetup setup) throws IOException, InterruptedException {
    run(
        session -> {
          Map<BoardEndpoint, Iterator<BoardRequest>> plans = new HashMap<>();
          for (BoardEndpoint board : boards) {
            plans.put(board, setup.requests(board).iterator());
          }
          while (plans.values().stream().anyMatch(Iterator::hasNext)) {
            Map<BoardEndpoint, BoardRequest> step = new HashMap<>();
            plans.forEach((board, plan) -> step.put(board, plan.next()));
            session.send(board -> Objects.requireNonNull(step.get(board)));
          }
          SharedPps.start(session);
        });
  }

  /** Starts the boards as they are set up, all on the same PPS. */
  public void getReady() throws IOException, InterruptedException {
    run(SharedPps::start);
  }

  /** Stops the boards and zeroes their counters. */
  public void reset() throws IOException, InterruptedException {
    run(session -> session.send(board -> BoardRequest.RESET));
  }

  /** Changes one setting, with a warning for boards that may be running. */
  public void change(BoardRequest setting) throws IOException, InterruptedException {
    run(session -> change(session, setting));
  }

  private static void change(ControlSession session, BoardRequest setting)
      throws IOException, InterruptedException {
    Map<BoardEndpoint, SnmpReading> readings = session.readState();
    List<BoardEndpoint> running =
        session.boards().stream().filter(board -> SharedPps.isRunning(readings, board)).toList();
    if (!running.isEmpty()) {
      session.warn(
          "changing a setting can disturb a board that is running, so 'reset' first next time: "
              + BoardEndpoint.names(running)
              + ".");
    }
    session.send(board -> setting);
    List<BoardEndpoint> unknown =
        session.boards().stream().filter(board -> !readings.containsKey(board)).toList();
    if (!session.isDryRun() && !unknown.isEmpty()) {
      session.warn(
          "SNMP did not say whether the setting was changed in standby, as it should be: "
              + BoardEndpoint.names(unknown)
              + ".");
    }
  }

  /** Fires the cameras. With {@code force}, the time may lie in the past or far ahead. */
  public void trigger(TriggerTime time, boolean force, LeapSeconds table)
      throws IOException, InterruptedException {
    run(session -> new ExternalTrigger(session, force, table).fire(time));
  }

  /**
   * Fires the cameras {@code count} times, and reports the error of each board's stamps.
   *
   * @param first the first trigger's time; null for at once
   */
  public void verify(
      @Nullable TriggerTime first, int count, StampFeed feed, boolean force, LeapSeconds table)
      throws IOException, InterruptedException {
    try (ControlSession session = new ControlSession(boards, settings, word -> {}, warnings)) {
      new ExternalTrigger(session, force, table).verify(first, count, feed, sent);
      session.finish();
    }
  }

  private void run(Action action) throws IOException, InterruptedException {
    try (ControlSession session = new ControlSession(boards, settings, sent, warnings)) {
      action.run(session);
      session.finish();
    }
  }
}
