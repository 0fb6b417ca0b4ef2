package io.ticks.protocol;

/**
 * Where the fields of a bunch lie. Everything is unsigned, most significant byte first.
 *
 * <pre>
 * trigger, three 32-bit words
 *   0: SPI (16) | read-out counter (8) | busy counter (8)
 *   1: PPS (2) | second (2) | busy (1) | time valid (1) | clock counter (26)
 *   2: 8 ns ticks (28) | unused (1) | nanoseconds (3)
 * tailer, by byte
 *   0 bunch counter | 4 read-out counter | 8 busy counter | 12 PPS | 14 second | 18 flags | 19 version
 * </pre>
 */
final class BunchLayout {
  static final int TRIGGER_BYTES = 12;
  static final int TAILER_BYTES = 20;

  static final int SPI_SHIFT = 16;
  static final int READOUT_SHIFT = 8;
  static final int PPS_SHIFT = 30;
  static final int SECOND_SHIFT = 28;
  static final int BUSY_BIT = 1 << 27;
  static final int TIME_VALID_BIT = 1 << 26;
  static final int CLOCK_MASK = (1 << 26) - 1;
  static final int TICKS_SHIFT = 4;
  static final int TICKS_PER_SECOND = 125_000_000;

  static final int TAILER_READOUT = 4;
  static final int TAILER_BUSY = 8;
  static final int TAILER_PPS = 12;
  static final int TAILER_SECOND = 14;
  static final int TAILER_FLAGS = 18;
  static final int TAILER_VERSION = 19;
  static final int TAILER_TIME_VALID_BIT = 0x80;
  static final int TAILER_RUNNING_BIT = 0x40;

  static final long NANOS_PER_SECOND = 1_000_000_000L;

  private BunchLayout() {}
}
