package io.ticks.protocol;

import static io.ticks.protocol.BunchLayout.BUSY_BIT;
import static io.ticks.protocol.BunchLayout.CLOCK_MASK;
import static io.ticks.protocol.BunchLayout.NANOS_PER_SECOND;
import static io.ticks.protocol.BunchLayout.PPS_SHIFT;
import static io.ticks.protocol.BunchLayout.READOUT_SHIFT;
import static io.ticks.protocol.BunchLayout.SECOND_SHIFT;
import static io.ticks.protocol.BunchLayout.SPI_SHIFT;
import static io.ticks.protocol.BunchLayout.TAILER_RUNNING_BIT;
import static io.ticks.protocol.BunchLayout.TAILER_TIME_VALID_BIT;
import static io.ticks.protocol.BunchLayout.TICKS_SHIFT;
import static io.ticks.protocol.BunchLayout.TIME_VALID_BIT;

import java.nio.ByteBuffer;

/**
 * Writes datagrams as a board does: up to 25 triggers, then a tailer. The buffer must be
 * big-endian. Counters are cut to the width of their fields.
 */
public final class BunchEncoder {
  private BunchEncoder() {}

  /** Appends one trigger, stamped in TAI nanoseconds since 1970. */
  public static void putTrigger(
      ByteBuffer out,
      long taiNanos,
      boolean timeValid,
      boolean busy,
      long readoutCounter,
      long busyCounter,
      int ppsCounter,
      int clockCounter,
      int spi) {
    if (taiNanos < 0) {
      throw new IllegalArgumentException("a board cannot stamp " + taiNanos + " ns, before 1970");
    }
    long second = taiNanos / NANOS_PER_SECOND;
    int nanoseconds = (int) (taiNanos - second * NANOS_PER_SECOND);
    out.putInt(
        spi << SPI_SHIFT
            | ((int) readoutCounter & 0xFF) << READOUT_SHIFT
            | ((int) busyCounter & 0xFF));
    out.putInt(
        ppsCounter << PPS_SHIFT
            | ((int) second & 3) << SECOND_SHIFT
            | (busy ? BUSY_BIT : 0)
            | (timeValid ? TIME_VALID_BIT : 0)
            | (clockCounter & CLOCK_MASK));
    out.putInt((nanoseconds >>> 3) << TICKS_SHIFT | (nanoseconds & 7));
  }

  /**
   * Ends a bunch, or is a heartbeat by itself. The counters are those of the newest trigger, and
   * the second is that of the newest read-out trigger.
   */
  public static void putTailer(
      ByteBuffer out,
      long bunchCounter,
      long readoutCounter,
      long busyCounter,
      int ppsCounter,
      long taiSeconds,
      boolean timeValid,
      boolean running) {
    out.putInt((int) bunchCounter);
    out.putInt((int) readoutCounter);
    out.putInt((int) busyCounter);
    out.putShort((short) ppsCounter);
    out.putInt((int) taiSeconds);
    out.put((byte) ((timeValid ? TAILER_TIME_VALID_BIT : 0) | (running ? TAILER_RUNNING_BIT : 0)));
    out.put((byte) Bunch.KNOWN_FORMAT_VERSION);
  }
}
