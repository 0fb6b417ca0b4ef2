package io.ticks.intake.model;

import io.ticks.protocol.Bunch;
import io.ticks.protocol.TriggerClass;
import io.ticks.schemas.Trigger;
import io.ticks.schemas.internal.codec.TriggerPacker;
import java.util.Arrays;

/** The triggers of one segment, in reused primitive arrays. */
public final class TriggerColumns {
  private static final int STRIDE = 4;
  private static final long LOW_32 = 0xFFFF_FFFFL;
  private static final long BUSY = 1L << 32;
  private static final long TIME_VALID = 1L << 33;
  private static final long SECOND_UNCERTAIN = 1L << 34;

  // Per trigger: stamp | read-out, busy counters | bunch, clock counters | flags, PPS, SPI.
  private long[] rows = new long[64 * STRIDE];
  private int size;
  private final boolean triggerTypes;

  /** Without {@code triggerTypes}, the SPI word names no class. */
  public TriggerColumns(boolean triggerTypes) {
    this.triggerTypes = triggerTypes;
  }

  /** Adds a bunch's trigger, with the values that the bunch alone does not settle. */
  public void add(
      Bunch bunch,
      int i,
      long taiNanos,
      boolean secondUncertain,
      long readoutCounter,
      long busyCounter) {
    int at = size++ * STRIDE;
    if (at == rows.length) {
      rows = Arrays.copyOf(rows, 2 * at);
    }
    rows[at] = taiNanos;
    rows[at + 1] = readoutCounter << 32 | busyCounter;
    rows[at + 2] = bunch.bunchCounter() << 32 | bunch.clockCounter(i);
    rows[at + 3] =
        (bunch.busy(i) ? BUSY : 0)
            | (bunch.timeValid(i) ? TIME_VALID : 0)
            | (secondUncertain ? SECOND_UNCERTAIN : 0)
            | (long) bunch.ppsCounter(i) << 16
            | bunch.spi(i);
  }

  /** The triggers as a segment of the log holds them. */
  byte[] pack(TriggerPacker packer) {
    packer.begin(size == 0 ? 0 : taiNanos(0));
    for (int i = 0; i < size; i++) {
      packer.add(
          taiNanos(i),
          timeValid(i),
          secondUncertain(i),
          busy(i),
          readoutCounter(i),
          busyCounter(i),
          ppsCounter(i),
          clockCounter(i),
          bunchCounter(i),
          spi(i));
    }
    return packer.toArray();
  }

  public void clear() {
    size = 0;
  }

  public Trigger record(int i, int telescopeId, long session, long sequence) {
    return new Trigger(
        telescopeId,
        taiNanos(i) / 1_000_000_000,
        (int) (taiNanos(i) % 1_000_000_000),
        timeValid(i),
        busy(i),
        readoutCounter(i),
        busyCounter(i),
        ppsCounter(i),
        clockCounter(i),
        bunchCounter(i),
        spi(i),
        triggerClass(i).label(),
        secondUncertain(i),
        session,
        sequence,
        "");
  }

  public int size() {
    return size;
  }

  public long taiNanos(int i) {
    return rows[i * STRIDE];
  }

  public long readoutCounter(int i) {
    return rows[i * STRIDE + 1] >>> 32;
  }

  public long busyCounter(int i) {
    return rows[i * STRIDE + 1] & LOW_32;
  }

  public long bunchCounter(int i) {
    return rows[i * STRIDE + 2] >>> 32;
  }

  public int clockCounter(int i) {
    return (int) rows[i * STRIDE + 2];
  }

  public boolean busy(int i) {
    return (rows[i * STRIDE + 3] & BUSY) != 0;
  }

  public boolean timeValid(int i) {
    return (rows[i * STRIDE + 3] & TIME_VALID) != 0;
  }

  public boolean secondUncertain(int i) {
    return (rows[i * STRIDE + 3] & SECOND_UNCERTAIN) != 0;
  }

  public int ppsCounter(int i) {
    return (int) rows[i * STRIDE + 3] >>> 16;
  }

  public TriggerClass triggerClass(int i) {
    return triggerTypes ? TriggerClass.of(spi(i)) : TriggerClass.UNKNOWN;
  }

  public int spi(int i) {
    return (int) rows[i * STRIDE + 3] & 0xFFFF;
  }
}
