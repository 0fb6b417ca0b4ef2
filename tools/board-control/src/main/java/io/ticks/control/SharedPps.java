package io.ticks.control;

import static java.util.concurrent.TimeUnit.NANOSECONDS;

import io.ticks.protocol.internal.BoardOid;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoField;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Sends GetReady early in a second, so that every board starts on the PPS that ends it. */
final class SharedPps {
  private static final long SECOND_NANOS = 1_000_000_000;
  // These leave 0.2 s at each end of the second for error in where we think it begins.
  private static final long FIRST_SEND_NANOS = 200_000_000;
  private static final long LAST_SEND_NANOS = 800_000_000;
  private static final Duration REPEAT_INTERVAL = Duration.ofMillis(200);
  private static final int MAX_REPEATS = 2;
  private static final long POLL_NANOS = 40_000_000;

  private SharedPps() {}

  /** Returns once the boards are running, or have been marked as failed. */
  static void start(ControlSession session) throws IOException, InterruptedException {
    if (session.isDryRun() || session.boards().isEmpty()) {
      session.send(board -> BoardRequest.GET_READY);
      return;
    }
    List<BoardEndpoint> readable =
        session.readState().entrySet().stream()
            .filter(entry -> entry.getValue().flag(BoardOid.RUNNING_BIT) != null)
            .map(Map.Entry::getKey)
            .toList();
    boolean several = session.boards().size() > 1;
    // A free-running switch drifts from the host, so a board's own second is the better guide.
    Optional<BoardClock> seen =
        several && !readable.isEmpty() ? session.watchClock(readable.get(0)) : Optional.empty();
    if (several && seen.isEmpty()) {
      session.warn("no board gave its time over SNMP, so the PPS is taken from this host's clock.");
    }
    long anyPps =
        seen.map(clock -> -clock.offsetNanos())
            .orElse(System.nanoTime() - Instant.now().get(ChronoField.NANO_OF_SECOND));
    long now = System.nanoTime();
    long sendAt = now + Math.floorMod(anyPps + FIRST_SEND_NANOS - now, SECOND_NANOS);
    NANOSECONDS.sleep(sendAt - now);
    // A repeat after the PPS could start a board a second late, so all fit within this second.
    Map<BoardEndpoint, Long> echoes =
        session.send(
            board -> BoardRequest.GET_READY,
            Math.min(MAX_REPEATS, session.retries()),
            REPEAT_INTERVAL);
    long lastSafe = sendAt - FIRST_SEND_NANOS + LAST_SEND_NANOS;
    session.fail(
        session.boards().stream()
            .filter(board -> several && echoes.getOrDefault(board, now) - lastSafe > 0)
            .toList(),
        "%s answered get-ready late, and may have missed the others' PPS; run 'start' again.");
    awaitRunning(session, readable.stream().filter(session.boards()::contains).toList());
  }

  /** A board echoes GetReady even while it has no White Rabbit lock, and then does not start. */
  private static void awaitRunning(ControlSession session, List<BoardEndpoint> boards)
      throws IOException, InterruptedException {
    long deadline = System.nanoTime() + SECOND_NANOS + session.timeout().toNanos();
    List<BoardEndpoint> waiting = boards;
    while (!waiting.isEmpty() && deadline - System.nanoTime() > 0) {
      NANOSECONDS.sleep(2 * POLL_NANOS);
      Map<BoardEndpoint, SnmpReading> readings = session.snmp().read(waiting, BoardOid.STATUS);
      waiting = waiting.stream().filter(board -> !isRunning(readings, board)).toList();
    }
    session.fail(
        waiting, "%s did not start; wait until 'status' shows a valid time, and try again.");
  }

  static boolean isRunning(Map<BoardEndpoint, SnmpReading> readings, BoardEndpoint board) {
    SnmpReading reading = readings.get(board);
    return reading != null && Boolean.TRUE.equals(reading.flag(BoardOid.RUNNING_BIT));
  }
}
