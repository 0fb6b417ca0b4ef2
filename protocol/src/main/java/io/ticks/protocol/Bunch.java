package io.ticks.protocol;

import static io.ticks.protocol.BunchLayout.BUSY_BIT;
import static io.ticks.protocol.BunchLayout.CLOCK_MASK;
import static io.ticks.protocol.BunchLayout.NANOS_PER_SECOND;
import static io.ticks.protocol.BunchLayout.SPI_SHIFT;
import static io.ticks.protocol.BunchLayout.TAILER_BYTES;
import static io.ticks.protocol.BunchLayout.TAILER_RUNNING_BIT;
import static io.ticks.protocol.BunchLayout.TAILER_TIME_VALID_BIT;
import static io.ticks.protocol.BunchLayout.TIME_VALID_BIT;
import static io.ticks.protocol.BunchLayout.TRIGGER_BYTES;

/**
 * One decoded datagram, filled by {@link BunchDecoder} and meant to be reused. Methods that take an
 * index give a trigger's full values; the others give the tailer's.
 */
public final class Bunch {
  /** The most triggers that a datagram may hold. */
  public static final int MAX_TRIGGERS = 25;

  /** The length of the longest datagram. */
  public static final int MAX_BYTES = MAX_TRIGGERS * TRIGGER_BYTES + TAILER_BYTES;

  /** The format that this codec was written for, 0.6, as the tailer gives it. */
  public static final int KNOWN_FORMAT_VERSION = 0x06;

  final int[] firstWords = new int[MAX_TRIGGERS];
  final int[] secondWords = new int[MAX_TRIGGERS];
  final int[] nanoseconds = new int[MAX_TRIGGERS];
  final long[] taiSeconds = new long[MAX_TRIGGERS];
  final int[] readoutCounters = new int[MAX_TRIGGERS];
  final int[] busyCounters = new int[MAX_TRIGGERS];
  final int[] ppsCounters = new int[MAX_TRIGGERS];
  int size;
  int bunchCounter;
  int tailerReadout;
  int tailerBusy;
  int tailerPps;
  long tailerSecond;
  int tailerFlags;
  int formatVersion;
  boolean secondUncertain;

  /** Whether a datagram of this length can be a bunch. */
  public static boolean isPossibleLength(int bytes) {
    return bytes >= TAILER_BYTES
        && bytes <= MAX_BYTES
        && (bytes - TAILER_BYTES) % TRIGGER_BYTES == 0;
  }

  /** The number of triggers; 0 for a heartbeat. */
  public int size() {
    return size;
  }

  /** The raw stamp in TAI nanoseconds since 1970. */
  public long taiNanos(int index) {
    return taiSeconds[index] * NANOS_PER_SECOND + nanoseconds[index];
  }

  public long taiSeconds(int index) {
    return taiSeconds[index];
  }

  public int nanoseconds(int index) {
    return nanoseconds[index];
  }

  public boolean timeValid(int index) {
    return (secondWords[index] & TIME_VALID_BIT) != 0;
  }

  public boolean busy(int index) {
    return (secondWords[index] & BUSY_BIT) != 0;
  }

  public long readoutCounter(int index) {
    return Integer.toUnsignedLong(readoutCounters[index]);
  }

  public long busyCounter(int index) {
    return Integer.toUnsignedLong(busyCounters[index]);
  }

  public int ppsCounter(int index) {
    return ppsCounters[index];
  }

  public int clockCounter(int index) {
    return secondWords[index] & CLOCK_MASK;
  }

  public int spi(int index) {
    return firstWords[index] >>> SPI_SHIFT;
  }

  /**
   * Whether the triggers' seconds may be short by a multiple of four. That is so when all of them
   * are busy: only the bunches before can then date them.
   */
  public boolean secondUncertain() {
    return secondUncertain;
  }

  public long bunchCounter() {
    return Integer.toUnsignedLong(bunchCounter);
  }

  public long tailerReadoutCounter() {
    return Integer.toUnsignedLong(tailerReadout);
  }

  public long tailerBusyCounter() {
    return Integer.toUnsignedLong(tailerBusy);
  }

  public int tailerPpsCounter() {
    return tailerPps;
  }

  /** The second of the newest read-out trigger, which is not the current time. */
  public long tailerTaiSeconds() {
    return tailerSecond;
  }

  public boolean tailerTimeValid() {
    return (tailerFlags & TAILER_TIME_VALID_BIT) != 0;
  }

  public boolean running() {
    return (tailerFlags & TAILER_RUNNING_BIT) != 0;
  }

  /** The major version in the high 4 bits, and the minor in the low 4. */
  public int formatVersion() {
    return formatVersion;
  }
}
