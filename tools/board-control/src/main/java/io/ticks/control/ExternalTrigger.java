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

/** Fires the cameras at one time on the boards' 8 ns grid. */
final class ExternalTrigger {
  private static final long NANOS_PER_SECOND = 1_000_000_000;

  private final ControlSession session;
  private final boolean force;
  private final LeapSeconds table;
  private final Map<BoardEndpoint, SnmpReading> readings;
  private final long now;

  ExternalTrigger(ControlSession session, boolean force, LeapSeconds table) throws IOException {
    this.session = session;
    this.force = force;
    this.table = table;
    readings = session.readState();
    now = table.taiNanos(Instant.now()) + clockOffsetNanos();
  }

  void fireAt(long taiNanos) throws IOException, InterruptedException {
    long time = reachable(taiNanos);
    if (time != taiNanos) {
      session.warn("the time is rounded down by " + (taiNanos - time) + " ns to the 8 ns grid.");
    }
    fire(time);
  }

  void fireIn(Duration delay) throws IOException, InterruptedException {
    fire(reachable(now + delay.toNanos()));
  }

  private void fire(long time) throws IOException, InterruptedException {
    List<BoardEndpoint> idle =
        readings.entrySet().stream()
            .filter(entry -> Boolean.FALSE.equals(entry.getValue().flag(BoardOid.RUNNING_BIT)))
            .map(Map.Entry::getKey)
            .toList();
    if (!idle.isEmpty()) {
      session.warn(
          "a board that is not running stamps nothing: " + BoardEndpoint.names(idle) + ".");
    }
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
