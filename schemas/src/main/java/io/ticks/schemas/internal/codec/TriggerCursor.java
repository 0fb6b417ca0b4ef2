package io.ticks.schemas.internal.codec;

import static io.ticks.schemas.internal.codec.TriggerPacker.BUNCH_FOLLOWS;
import static io.ticks.schemas.internal.codec.TriggerPacker.BUSY;
import static io.ticks.schemas.internal.codec.TriggerPacker.CLOCK_FOLLOWS;
import static io.ticks.schemas.internal.codec.TriggerPacker.NANOS_PER_CYCLE;
import static io.ticks.schemas.internal.codec.TriggerPacker.ONE_MORE_CYCLE;
import static io.ticks.schemas.internal.codec.TriggerPacker.REST_FOLLOWS;
import static io.ticks.schemas.internal.codec.TriggerPacker.SECOND_UNCERTAIN;
import static io.ticks.schemas.internal.codec.TriggerPacker.SPI_FOLLOWS;
import static io.ticks.schemas.internal.codec.TriggerPacker.TIME_INVALID;

import io.ticks.schemas.internal.binary.VarintReader;
import io.ticks.schemas.model.ForeignRecordException;

/** Goes through a segment's packed triggers, with no object for each. */
public final class TriggerCursor {
  private final VarintReader in;
  private final long lastNanos;
  private final boolean ordered;
  private int left;
  private long leastNanos;
  private long stampNanos;
  private int flags;
  private int readout;
  private int busies;
  private int pps;
  private int clock;
  private int bunch;
  private int spi;
  private int doubts;

  TriggerCursor(LogSegment segment) {
    in = new VarintReader(segment.packed());
    left = segment.triggers();
    ordered = !segment.unordered();
    stampNanos = segment.firstNanos();
    lastNanos = segment.lastNanos();
    leastNanos = ordered ? stampNanos : 0;
  }

  /**
   * Moves to the next trigger, and returns false if there is none.
   *
   * @throws ForeignRecordException if the bytes are not what their segment says
   */
  public boolean next() {
    if (left == 0) {
      require(in.remaining() == 0 && stampNanos == lastNanos);
      return false;
    }
    left--;
    try {
      long stepNanos = in.next();
      flags = in.nextInt();
      stampNanos += stepNanos;
      clock += (int) (stepNanos / NANOS_PER_CYCLE) + (flags & ONE_MORE_CYCLE) / ONE_MORE_CYCLE;
      busies += flags & BUSY;
      readout += ~flags & BUSY;
      if (flags >= CLOCK_FOLLOWS) {
        readChanges();
      }
    } catch (IndexOutOfBoundsException e) {
      require(false);
    }
    require(stampNanos >= leastNanos && stampNanos <= LogSegment.MAX_NANOS);
    leastNanos = ordered ? stampNanos + 1 : 0;
    return true;
  }

  private void readChanges() {
    clock += (flags & CLOCK_FOLLOWS) != 0 ? in.nextInt() : 0;
    bunch += (flags & BUNCH_FOLLOWS) != 0 ? in.nextInt() : 0;
    spi = (flags & SPI_FOLLOWS) != 0 ? in.nextInt() : spi;
    if ((flags & REST_FOLLOWS) != 0) {
      readout += in.nextInt();
      busies += in.nextInt();
      pps = in.nextInt();
      doubts = in.nextInt();
    }
  }

  private static void require(boolean sound) {
    if (!sound) {
      throw new ForeignRecordException("its packed triggers do not fit their segment");
    }
  }

  public long stampNanos() {
    return stampNanos;
  }

  public boolean timeValid() {
    return (doubts & TIME_INVALID) == 0;
  }

  public boolean secondUncertain() {
    return (doubts & SECOND_UNCERTAIN) != 0;
  }

  public boolean busy() {
    return (flags & BUSY) != 0;
  }

  public long readoutCounter() {
    return Integer.toUnsignedLong(readout);
  }

  public long busyCounter() {
    return Integer.toUnsignedLong(busies);
  }

  public int ppsCounter() {
    return pps;
  }

  public int clockCounter() {
    return clock;
  }

  public long bunchCounter() {
    return Integer.toUnsignedLong(bunch);
  }

  public int spi() {
    return spi;
  }
}
