package io.ticks.archive.export;

import io.ticks.sorting.RowFormat;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;

/**
 * One trigger of an event. An event's parts are ordered by telescope, and each telescope's first is
 * its first with data.
 *
 * @param nanos the event's time
 * @param type CTAO's number for the event's type
 */
record EventPart(long eventId, long nanos, int type, int telescopeId, int counter, boolean busy)
    implements Comparable<EventPart> {
  static final RowFormat<EventPart> FORMAT =
      new RowFormat<>(EventPart::write, EventPart::read, TriggerFact.FORMAT.roomBytes());

  static final int LOCAL = 0;
  static final int SUBARRAY = 1;
  static final int REQUESTED = 2;

  private void write(DataOutput out) throws IOException {
    out.writeLong(eventId);
    out.writeLong(nanos);
    out.writeByte(type);
    out.writeShort(telescopeId);
    out.writeInt(counter);
    out.writeBoolean(busy);
  }

  private static EventPart read(DataInput in) throws IOException {
    return new EventPart(
        in.readLong(),
        in.readLong(),
        in.readByte(),
        in.readUnsignedShort(),
        in.readInt(),
        in.readBoolean());
  }

  @Override
  public int compareTo(EventPart other) {
    int order = Long.compare(eventId, other.eventId);
    order = order != 0 ? order : Integer.compare(telescopeId, other.telescopeId);
    order = order != 0 ? order : Boolean.compare(busy, other.busy);
    return order != 0 ? order : Integer.compareUnsigned(counter, other.counter);
  }
}
