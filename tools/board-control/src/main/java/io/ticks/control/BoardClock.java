package io.ticks.control;

import io.ticks.protocol.CommandWord;
import java.util.Optional;
import java.util.function.Supplier;

/**
 * A board's time as the host can know it.
 *
 * @param offsetNanos the board's TAI less the ticker's reading
 */
record BoardClock(Ticker ticker, long offsetNanos) {
  private static final long SECOND_NANOS = 1_000_000_000;
  private static final long POLL_NANOS = 40_000_000;
  private static final long MAX_GAP_NANOS = 200_000_000;

  /** Watches the second that SNMP gives until it changes. The result is good to 0.1 s. */
  static Optional<BoardClock> watch(Ticker ticker, Supplier<Optional<SnmpReading>> snmp)
      throws InterruptedException {
    long deadline = ticker.nanos() + 3 * SECOND_NANOS;
    Long previous = null;
    long previousAsked = 0;
    while (deadline - ticker.nanos() > 0) {
      long asked = ticker.nanos();
      Long second = snmp.get().map(SnmpReading::taiSeconds).orElse(null);
      long gap = ticker.nanos() - previousAsked;
      if (second != null && previous != null && second > previous && gap < MAX_GAP_NANOS) {
        return Optional.of(new BoardClock(ticker, second * SECOND_NANOS - previousAsked - gap / 2));
      }
      previous = second;
      previousAsked = asked;
      ticker.sleep(POLL_NANOS);
    }
    return Optional.empty();
  }

  long taiNanos() {
    return ticker.nanos() + offsetNanos;
  }

  /** A time about this far ahead that an external trigger can have. */
  long triggerTimeIn(long nanos) {
    return (taiNanos() + nanos) / CommandWord.TRIGGER_GRID_NANOS * CommandWord.TRIGGER_GRID_NANOS;
  }
}
