package io.ticks.archive.export;

import io.ticks.sorting.RowFormat;
import java.nio.ByteBuffer;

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

  /** In place of a type: the event's trigger with this counter was dropped by its camera. */
  static final int DROPPED = -1;

  static EventPart dropped(long eventId, int telescopeId, int counter) {
    return new EventPart(eventId, 0, DROPPED, telescopeId, counter, false);
  }

  private void write(ByteBuffer out) {
    out.putLong(eventId);
    out.putLong(nanos);
    out.put((byte) type);
    out.putShort((short) telescopeId);
    out.putInt(counter);
    out.put((byte) (busy ? 1 : 0));
  }

  private static EventPart read(ByteBuffer in) {
    return new EventPart(
        in.getLong(),
        in.getLong(),
        in.get(),
        Short.toUnsignedInt(in.getShort()),
        in.getInt(),
        in.get() != 0);
  }

  @Override
  public int compareTo(EventPart other) {
    int order = Long.compare(eventId, other.eventId);
    order = order != 0 ? order : Integer.compare(telescopeId, other.telescopeId);
    order = order != 0 ? order : Integer.compare(type, other.type);
    order = order != 0 ? order : Boolean.compare(busy, other.busy);
    return order != 0 ? order : Integer.compareUnsigned(counter, other.counter);
  }
}
