package io.ticks.schemas.internal.codec;

import io.ticks.schemas.internal.binary.VarintWriter;

/**
 * Packs a segment's triggers, each as what differs from the one before. This is a stored format,
 * which docs/topics.md describes, and {@link TriggerCursor} reads.
 */
public final class TriggerPacker {
  static final int BUSY = 1;
  static final int ONE_MORE_CYCLE = 2;
  static final int CLOCK_FOLLOWS = 4;
  static final int BUNCH_FOLLOWS = 8;
  static final int SPI_FOLLOWS = 16;
  static final int REST_FOLLOWS = 32;

  static final int TIME_INVALID = 1;
  static final int SECOND_UNCERTAIN = 2;

  /** The clock counter is expected to run at 10 MHz. Any other rate only takes more bytes. */
  static final long NANOS_PER_CYCLE = 100;

  private final VarintWriter packed = new VarintWriter();
  private long stampNanos;
  private int readout;
  private int busies;
  private int pps;
  private int clock;
  private int bunch;
  private int spi;
  private int doubts;

  /** Begins a segment whose first trigger has this stamp. */
  public TriggerPacker begin(long firstNanos) {
    packed.clear();
    stampNanos = firstNanos;
    readout = 0;
    busies = 0;
    pps = 0;
    clock = 0;
    bunch = 0;
    spi = 0;
    doubts = 0;
    return this;
  }

  /** Adds a trigger. Its counters are taken modulo 2^32. */
  public void add(
      long nextNanos,
      boolean timeValid,
      boolean secondUncertain,
      boolean busy,
      long nextReadout,
      long nextBusies,
      int nextPps,
      int nextClock,
      long nextBunch,
      int nextSpi) {
    long stepNanos = nextNanos - stampNanos;
    int cycles = nextClock - clock - (int) (stepNanos / NANOS_PER_CYCLE);
    int readoutExcess = (int) nextReadout - readout - (busy ? 0 : 1);
    int busyExcess = (int) nextBusies - busies - (busy ? 1 : 0);
    int nextDoubts = (timeValid ? 0 : TIME_INVALID) | (secondUncertain ? SECOND_UNCERTAIN : 0);
    int flags =
        (busy ? BUSY : 0)
            | ((cycles & ~1) != 0 ? CLOCK_FOLLOWS : cycles * ONE_MORE_CYCLE)
            | ((int) nextBunch != bunch ? BUNCH_FOLLOWS : 0)
            | (nextSpi != spi ? SPI_FOLLOWS : 0)
            | ((readoutExcess | busyExcess | (nextPps - pps) | (nextDoubts - doubts)) != 0
                ? REST_FOLLOWS
                : 0);
    packed.put(stepNanos).put(flags);
    if ((flags & CLOCK_FOLLOWS) != 0) {
      packed.put(cycles);
    }
    if ((flags & BUNCH_FOLLOWS) != 0) {
      packed.put((int) nextBunch - bunch);
    }
    if ((flags & SPI_FOLLOWS) != 0) {
      packed.put(nextSpi);
    }
    if ((flags & REST_FOLLOWS) != 0) {
      packed.put(readoutExcess).put(busyExcess).put(nextPps).put(nextDoubts);
    }
    stampNanos = nextNanos;
    readout = (int) nextReadout;
    busies = (int) nextBusies;
    pps = nextPps;
    clock = nextClock;
    bunch = (int) nextBunch;
    spi = nextSpi;
    doubts = nextDoubts;
  }

  public byte[] toArray() {
    return packed.toArray();
  }
}
