package io.ticks.capture.csv;

import io.ticks.sorting.RowFormat;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;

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

  private static TriggerRow read(DataInput in) throws IOException {
    return new TriggerRow(
        in.readLong(),
        in.readUnsignedShort(),
        Integer.toUnsignedLong(in.readInt()),
        Integer.toUnsignedLong(in.readInt()),
        in.readUnsignedShort(),
        in.readBoolean(),
        in.readBoolean());
  }

  private void write(DataOutput out) throws IOException {
    out.writeLong(taiNanos);
    out.writeShort(telescopeId);
    out.writeInt((int) readoutCounter);
    out.writeInt((int) busyCounter);
    out.writeShort(spi);
    out.writeBoolean(busy);
    out.writeBoolean(timeValid);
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
