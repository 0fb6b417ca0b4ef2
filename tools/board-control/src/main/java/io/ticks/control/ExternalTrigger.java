package io.ticks.control;

import io.ticks.errors.InputException;
import io.ticks.protocol.CommandWord;
import io.ticks.protocol.LeapSeconds;
import io.ticks.protocol.internal.BoardOid;
import java.io.IOException;
import java.math.BigDecimal;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Fires the cameras at one time on the boards' 8 ns grid. */
final class ExternalTrigger {
  private static final long NANOS_PER_SECOND = 1_000_000_000;

  // How far ahead a trigger is ordered, with the boards' time known to 0.1 s and to 2 s.
  private static final long SHORT_LEAD_NANOS = 400_000_000;
  private static final long LONG_LEAD_NANOS = 2_500_000_000L;

  private final ControlSession session;
  private final boolean force;
  private final LeapSeconds table;
  private final Map<BoardEndpoint, SnmpReading> readings;
  private final long now;
  private final long nowReadAt;

  ExternalTrigger(ControlSession session, boolean force, LeapSeconds table) throws IOException {
    this.session = session;
    this.force = force;
    this.table = table;
    readings = session.readState();
    now = table.taiNanos(Instant.now()) + clockOffsetNanos();
    nowReadAt = System.nanoTime();
  }

  /** The time at which a board would fire, if it can wait for it. */
  private long timeOf(TriggerTime wanted) {
    long time = reachable(wanted.isDelay() ? now + wanted.nanos() : wanted.nanos());
    if (!wanted.isDelay() && time != wanted.nanos()) {
      session.warn(
          "the time is rounded down by " + (wanted.nanos() - time) + " ns to the 8 ns grid.");
    }
    return time;
  }

  void fire(TriggerTime wanted) throws IOException, InterruptedException {
    long time = timeOf(wanted);
    warnOfIdleBoards();
    send(time);
  }

  /** Fires {@code count} times, and says how each board stamped. */
  void verify(@Nullable TriggerTime first, int count, StampFeed feed, Consumer<String> results)
      throws IOException, InterruptedException {
    BoardClock rough = new BoardClock(Ticker.SYSTEM, now - nowReadAt);
    TriggerVerifier verifier = new TriggerVerifier(session, this, feed);
    warnOfIdleBoards();
    if (first != null) {
      verifier.fireAt(timeOf(first), rough);
    }
    if (first == null || count > 1) {
      Optional<BoardClock> exact =
          readings.isEmpty()
              ? Optional.empty()
              : session.watchClock(readings.keySet().iterator().next());
      verifier.fireUpTo(
          count, exact.orElse(rough), exact.isPresent() ? SHORT_LEAD_NANOS : LONG_LEAD_NANOS);
    }
    verifier.report(results);
  }

  private void warnOfIdleBoards() {
    List<BoardEndpoint> idle =
        readings.entrySet().stream()
            .filter(entry -> Boolean.FALSE.equals(entry.getValue().flag(BoardOid.RUNNING_BIT)))
            .map(Map.Entry::getKey)
            .toList();
    if (!idle.isEmpty()) {
      session.warn(
          "a board that is not running stamps nothing: " + BoardEndpoint.names(idle) + ".");
    }
  }

  void send(long time) throws IOException, InterruptedException {
    BoardRequest request =
        new BoardRequest(CommandWord.externalTrigger(time), "trigger at " + text(time));
    // Never repeated: if only the echo was lost, the board might fire twice.
    session.send(board -> request, 0, Duration.ZERO);
  }

  /** How far the boards' clocks are from the host's. SNMP gives whole seconds only. */
  private long clockOffsetNanos() {
    List<Long> offsets = new ArrayList<>();
    for (SnmpReading reading : readings.values()) {
      Long offset = reading.clockOffsetSeconds(table);
      if (offset != null) {
        offsets.add(offset);
      }
    }
    offsets.sort(null);
    if (!offsets.isEmpty() && offsets.get(offsets.size() - 1) - offsets.get(0) > 2) {
      session.warn("the boards' clocks disagree, so they will not fire together; see 'status'.");
    }
    long median = offsets.isEmpty() ? 0 : offsets.get(offsets.size() / 2);
    if (Math.abs(median) <= 1) {
      return 0;
    }
    session.warn(
        "board time is " + median + " s from this host's, so 'now' is taken from the boards.");
    return median * NANOS_PER_SECOND;
  }

  /** The time rounded down to the grid, if a board can wait for it. */
  private long reachable(long wanted) {
    long time = wanted - Math.floorMod(wanted, CommandWord.TRIGGER_GRID_NANOS);
    if (time < 0 || (!force && time <= now)) {
      throw new InputException("%s is in the past; it is now %s.".formatted(text(time), text(now)));
    }
    if (!force && (time - now) / NANOS_PER_SECOND >= CommandWord.TRIGGER_RANGE_SECONDS - 1) {
      throw new InputException(
          text(time) + " is too far ahead; a board's 25 bits of seconds reach 388 days.");
    }
    return time;
  }

  private String text(long taiNanos) {
    return "TAI %s (UTC %s)"
        .formatted(BigDecimal.valueOf(taiNanos, 9).toPlainString(), table.formatUtc(taiNanos));
  }
}
