package io.ticks.engine.model;

import io.ticks.schemas.internal.binary.VarintReader;
import io.ticks.schemas.internal.binary.VarintWriter;
import io.ticks.schemas.internal.codec.TriggerCursor;
import java.util.Arrays;

/** Triggers of one board, as the engine needs them, in a primitive array. */
public final class TriggerRows {
  private static final int STRIDE = 3;
  private static final int BUSY = 1;
  private static final int TIME_INVALID = 2;
  private static final int SPI_SHIFT = 2;

  // Per trigger: raw stamp | read-out and busy counters | SPI word and flags.
  private long[] values;
  private int size;

  public TriggerRows(int capacity) {
    values = new long[Math.max(1, capacity) * STRIDE];
  }

  public static long counters(long readout, long busy) {
    return readout << 32 | (busy & 0xFFFF_FFFFL);
  }

  public static int info(int spi, boolean busy, boolean timeValid) {
    return (spi & 0xFFFF) << SPI_SHIFT | (busy ? BUSY : 0) | (timeValid ? 0 : TIME_INVALID);
  }

  public static int spiOf(int info) {
    return info >>> SPI_SHIFT;
  }

  public static boolean isBusy(int info) {
    return (info & BUSY) != 0;
  }

  public static boolean isTimeValid(int info) {
    return (info & TIME_INVALID) == 0;
  }

  public void add(long stampNanos, long counters, int info) {
    int at = size++ * STRIDE;
    if (at == values.length) {
      values = Arrays.copyOf(values, 2 * at);
    }
    values[at] = stampNanos;
    values[at + 1] = counters;
    values[at + 2] = info;
  }

  public void add(OfflineTrigger trigger) {
    add(
        trigger.taiNanos(),
        counters(trigger.readoutCounter(), trigger.busyCounter()),
        info(trigger.spi(), trigger.busy(), trigger.timeValid()));
  }

  public void addAll(TriggerCursor triggers) {
    while (triggers.next()) {
      add(
          triggers.stampNanos(),
          counters(triggers.readoutCounter(), triggers.busyCounter()),
          info(triggers.spi(), triggers.busy(), triggers.timeValid()));
    }
  }

  /** Writes each value as its difference from that of the row before. */
  public void write(VarintWriter out) {
    out.put(size);
    for (int i = 0; i < size * STRIDE; i++) {
      out.put(values[i] - (i < STRIDE ? 0 : values[i - STRIDE]));
    }
  }

  public static TriggerRows read(VarintReader in) {
    int size = in.nextInt();
    TriggerRows rows = new TriggerRows(size);
    rows.size = size;
    for (int i = 0; i < size * STRIDE; i++) {
      rows.values[i] = in.next() + (i < STRIDE ? 0 : rows.values[i - STRIDE]);
    }
    return rows;
  }

  public void addAll(TriggerRows source, int from, int to) {
    int needed = (size + to - from) * STRIDE;
    if (needed > values.length) {
      values = Arrays.copyOf(values, Math.max(needed, 2 * values.length));
    }
    System.arraycopy(source.values, from * STRIDE, values, size * STRIDE, (to - from) * STRIDE);
    size += to - from;
  }

  public void removeFirst(int count) {
    size -= count;
    System.arraycopy(values, count * STRIDE, values, 0, size * STRIDE);
  }

  public void clear() {
    size = 0;
  }

  public int size() {
    return size;
  }

  public long stampNanos(int i) {
    return values[i * STRIDE];
  }

  public long counters(int i) {
    return values[i * STRIDE + 1];
  }

  public int info(int i) {
    return (int) values[i * STRIDE + 2];
  }

  /** The first index in a rising stretch whose stamp is at least this one, or {@code to}. */
  public int firstAtOrAfter(long stampNanos, int from, int to) {
    int low = from;
    int high = to;
    while (low < high) {
      int middle = (low + high) >>> 1;
      if (stampNanos(middle) < stampNanos) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low;
  }
}
