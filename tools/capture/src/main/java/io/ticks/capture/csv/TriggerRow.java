package io.ticks.capture.csv;

import io.ticks.sorting.RowFormat;
import java.nio.ByteBuffer;

/** What a triggers CSV says of one trigger. Rows are ordered by stamp, then telescope. */
public record TriggerRow(
    long taiNanos,
    int telescopeId,
    long readoutCounter,
    long busyCounter,
    int spi,
    boolean busy,
    boolean timeValid)
    implements Comparable<TriggerRow> {
  public static final RowFormat<TriggerRow> FORMAT =
      new RowFormat<>(TriggerRow::write, TriggerRow::read, 44);

  private static TriggerRow read(ByteBuffer in) {
    return new TriggerRow(
        in.getLong(),
        Short.toUnsignedInt(in.getShort()),
        Integer.toUnsignedLong(in.getInt()),
        Integer.toUnsignedLong(in.getInt()),
        Short.toUnsignedInt(in.getShort()),
        in.get() != 0,
        in.get() != 0);
  }

  private void write(ByteBuffer out) {
    out.putLong(taiNanos);
    out.putShort((short) telescopeId);
    out.putInt((int) readoutCounter);
    out.putInt((int) busyCounter);
    out.putShort((short) spi);
    out.put((byte) (busy ? 1 : 0));
    out.put((byte) (timeValid ? 1 : 0));
  }

  /** Every field takes part, so that the order of a file's rows can never show in a result. */
  @Override
  public int compareTo(TriggerRow other) {
    int order = Long.compare(taiNanos, other.taiNanos);
    order = order != 0 ? order : Integer.compare(telescopeId, other.telescopeId);
    order = order != 0 ? order : Long.compare(readoutCounter, other.readoutCounter);
    order = order != 0 ? order : Long.compare(busyCounter, other.busyCounter);
    order = order != 0 ? order : Integer.compare(spi, other.spi);
    order = order != 0 ? order : Boolean.compare(busy, other.busy);
    return order != 0 ? order : Boolean.compare(timeValid, other.timeValid);
  }
}
