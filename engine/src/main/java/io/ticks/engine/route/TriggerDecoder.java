package io.ticks.engine.route;

import static io.ticks.engine.model.UnusableRecordException.require;

import io.ticks.engine.model.UnusableRecordException;
import io.ticks.schemas.internal.binary.AvroColumns;
import io.ticks.schemas.internal.binary.VarintReader;

/** Reads triggers straight from their Avro binary, with no object for each. */
public final class TriggerDecoder {
  /** Takes consecutive triggers of one board. The rows are reused afterwards. */
  public interface Listener {
    void triggers(
        int telescopeId, boolean batched, long session, long firstSequence, TriggerRows rows);
  }

  private static final long NANOS_PER_SECOND = 1_000_000_000L;

  /** A board's second has 32 bits, and a trigger may lie a little past its tailer's. */
  private static final long MAX_SECONDS = (1L << 32) + (1 << 16);

  private static final int SESSION_BITS = 44;
  private static final int RECEIVER_HASHES = 262_139;

  private final Listener listener;
  private final TriggerRows rows = new TriggerRows(1024);
  private final long[][] columns = new long[5][1024];
  private final AvroColumns arrays = new AvroColumns(columns, UnusableRecordException::new);

  public TriggerDecoder(Listener listener) {
    this.listener = listener;
  }

  /** Takes a {@code Trigger} that fills the array from {@code offset} on. */
  public void trigger(byte[] avro, int offset) {
    VarintReader in = new VarintReader(avro, offset);
    try {
      int telescopeId = in.nextInt();
      long stamp = nanos(in.next(), in.next());
      boolean timeValid = in.nextBoolean();
      boolean busy = in.nextBoolean();
      long counters = TriggerRows.counters(in.next(), in.next());
      in.skip(3); // PPS, clock and bunch counters
      int spi = in.nextInt();
      in.skipBytes(); // class
      in.skip(1); // second_uncertain
      rows.clear();
      rows.add(stamp, counters, TriggerRows.info(spi, busy, timeValid));
      long session = in.next();
      deliver(telescopeId, false, session, in.next(), in, avro);
    } catch (IndexOutOfBoundsException e) {
      throw new UnusableRecordException("it is shorter than its schema");
    }
  }

  /** Takes a {@code TriggerBatch} that fills the array from {@code offset} on. */
  public void batch(byte[] avro, int offset) {
    VarintReader in = new VarintReader(avro, offset);
    try {
      int telescopeId = in.nextInt();
      long session = in.next();
      long sequence = in.next();
      long seconds = in.next();
      in.skip(1); // PPS counter
      boolean timeValid = in.nextBoolean();
      in.skip(1); // second_uncertain
      int size = arrays.read(in, 0);
      boolean even =
          arrays.read(in, 1) == size
              && arrays.read(in, 2) == size
              && arrays.read(in, 3) == size
              && arrays.read(in, -1) == size
              && arrays.read(in, -1) == size
              && arrays.read(in, 4) == size
              && arrays.read(in, -1) == size;
      require(even, "its arrays differ in length");
      for (long names = arrays.blockLength(in);
          names > 0;
          names = names > 1 ? names - 1 : arrays.blockLength(in)) {
        in.skipBytes();
      }
      rows.clear();
      for (int i = 0; i < size; i++) {
        rows.add(
            nanos(seconds, columns[0][i]),
            TriggerRows.counters(columns[2][i], columns[3][i]),
            TriggerRows.info((int) columns[4][i], columns[1][i] != 0, timeValid));
      }
      deliver(telescopeId, true, session, sequence, in, avro);
    } catch (IndexOutOfBoundsException e) {
      throw new UnusableRecordException("it is shorter than its schema");
    }
  }

  /** Both forms end with their receiver. */
  private void deliver(
      int telescopeId,
      boolean batched,
      long session,
      long firstSequence,
      VarintReader in,
      byte[] avro) {
    int length = in.skipBytes();
    require(in.remaining() == 0, "it is longer than its schema");
    long id = sessionId(session, avro, avro.length - length);
    listener.triggers(telescopeId, batched, id, firstSequence, rows);
  }

  /**
   * A session's number is the time at which it began, so two receivers may give the same. This adds
   * the receiver's name, which fills the array from {@code offset} on, above the time's bits.
   */
  public static long sessionId(long session, byte[] receiver, int offset) {
    require(session > 0 && session < 1L << 53, "its session is impossible");
    int hash = 0;
    for (int i = offset; i < receiver.length; i++) {
      hash = 131 * hash + receiver[i];
    }
    return session + ((long) Math.floorMod(hash, RECEIVER_HASHES) << SESSION_BITS);
  }

  /** The session's own number, which says when it began. */
  public static long sessionOf(long sessionId) {
    return sessionId & ((1L << SESSION_BITS) - 1);
  }

  /** A record's time, which a board can have stamped. */
  public static long nanos(long seconds, long nanoseconds) {
    require(
        seconds >= 0
            && seconds <= MAX_SECONDS
            && nanoseconds >= 0
            && nanoseconds < NANOS_PER_SECOND,
        "its time is impossible");
    return seconds * NANOS_PER_SECOND + nanoseconds;
  }
}
