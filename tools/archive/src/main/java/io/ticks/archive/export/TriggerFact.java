package io.ticks.archive.export;

import io.ticks.sorting.RowFormat;
import java.nio.ByteBuffer;

/**
 * What one topic says of a telescope's triggers. In order of time, all that concerns a trigger
 * comes just before it, so the topics are joined in one pass.
 */
sealed interface TriggerFact extends Comparable<TriggerFact> {
  RowFormat<TriggerFact> FORMAT = new RowFormat<>(TriggerFact::write, TriggerFact::read, 200);

  /** Its raw stamp, or the start of its verdict. */
  long nanos();

  int telescopeId();

  /** The 32 bits of the read-out counter. */
  int counter();

  /** Its kind's place among the facts of one time and telescope. */
  int rank();

  void writeRest(ByteBuffer out);

  /** A verdict without its list. It judged {@code count} triggers from {@code counter} on. */
  record Judged(
      long nanos,
      int telescopeId,
      int counter,
      long endNanos,
      int count,
      boolean keepAll,
      int idShiftNanos)
      implements TriggerFact {
    @Override
    public int rank() {
      return 0;
    }

    @Override
    public void writeRest(ByteBuffer out) {
      out.putLong(endNanos);
      out.putInt(count);
      out.put((byte) (keepAll ? 1 : 0));
      out.putInt(idShiftNanos);
    }
  }

  /** An entry of a verdict's list. {@code reason} is an index into the export's words. */
  record Listed(long nanos, int telescopeId, int counter, long eventId, int reason)
      implements TriggerFact {
    @Override
    public int rank() {
      return 1;
    }

    @Override
    public void writeRest(ByteBuffer out) {
      out.putLong(eventId);
      out.put((byte) reason);
    }
  }

  /** A member of a coincidence. Verdicts do not list the busy ones. */
  record Member(long nanos, int telescopeId, int counter, long eventId) implements TriggerFact {
    @Override
    public int rank() {
      return 2;
    }

    @Override
    public void writeRest(ByteBuffer out) {
      out.putLong(eventId);
    }
  }

  /** What became of a trigger in the night, for one that is searched again. */
  record Recorded(long nanos, int telescopeId, int counter, long eventId, int verdict, boolean kept)
      implements TriggerFact {
    @Override
    public int rank() {
      return 3;
    }

    @Override
    public void writeRest(ByteBuffer out) {
      out.putLong(eventId).put((byte) verdict).put((byte) (kept ? 1 : 0));
    }
  }

  /** The trigger itself. */
  record Stamped(
      long nanos,
      int telescopeId,
      int counter,
      int busyCounter,
      int spi,
      boolean busy,
      boolean timeValid)
      implements TriggerFact {
    @Override
    public int rank() {
      return 4;
    }

    @Override
    public void writeRest(ByteBuffer out) {
      out.putInt(busyCounter);
      out.putShort((short) spi);
      out.put((byte) ((busy ? 1 : 0) | (timeValid ? 2 : 0)));
    }
  }

  private void write(ByteBuffer out) {
    out.putLong(nanos());
    out.putShort((short) telescopeId());
    out.putInt(counter());
    out.put((byte) rank());
    writeRest(out);
  }

  private static TriggerFact read(ByteBuffer in) {
    long nanos = in.getLong();
    int id = Short.toUnsignedInt(in.getShort());
    int counter = in.getInt();
    return switch (in.get()) {
      case 0 ->
          new Judged(nanos, id, counter, in.getLong(), in.getInt(), in.get() != 0, in.getInt());
      case 1 -> new Listed(nanos, id, counter, in.getLong(), Byte.toUnsignedInt(in.get()));
      case 2 -> new Member(nanos, id, counter, in.getLong());
      case 3 ->
          new Recorded(
              nanos, id, counter, in.getLong(), Byte.toUnsignedInt(in.get()), in.get() != 0);
      default -> {
        int busyCounter = in.getInt();
        int spi = Short.toUnsignedInt(in.getShort());
        int flags = in.get();
        yield new Stamped(nanos, id, counter, busyCounter, spi, (flags & 1) != 0, (flags & 2) != 0);
      }
    };
  }

  @Override
  default int compareTo(TriggerFact other) {
    int order = Long.compare(nanos(), other.nanos());
    if (order != 0) {
      return order;
    }
    order = Integer.compare(telescopeId(), other.telescopeId());
    order = order != 0 ? order : Integer.compare(rank(), other.rank());
    return order != 0 ? order : Integer.compare(counter(), other.counter());
  }
}
