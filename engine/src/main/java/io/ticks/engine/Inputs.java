package io.ticks.engine;

import io.ticks.engine.model.OfflineTrigger;
import io.ticks.engine.model.UnusableRecordException;
import io.ticks.engine.route.Router;
import io.ticks.engine.route.Segment;
import io.ticks.engine.route.TriggerRows;
import io.ticks.engine.search.Pointings;
import io.ticks.schemas.Pointing;
import io.ticks.schemas.Progress;
import io.ticks.schemas.internal.binary.VarintReader;
import java.util.Arrays;

/**
 * Checks the records of the input topics and gives them to a router. Triggers are read straight
 * from their Avro binary. A record that makes no sense throws {@link UnusableRecordException}
 * before any of it is used.
 */
public final class Inputs {
  private static final long NANOS_PER_SECOND = 1_000_000_000L;

  /** A board's second has 32 bits, and a trigger may lie a little past its tailer's. */
  private static final long MAX_SECONDS = (1L << 32) + (1 << 16);

  private final Router router;
  private final TriggerRows rows = new TriggerRows(1024);
  private final long[][] columns = new long[5][1024];
  private long triggers;

  public Inputs(Router router) {
    this.router = router;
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
      route(telescopeId, false, in.next(), in.next(), in.remaining());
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
      int size = column(in, 0);
      boolean even =
          column(in, 1) == size
              && column(in, 2) == size
              && column(in, 3) == size
              && column(in, -1) == size
              && column(in, -1) == size
              && column(in, 4) == size
              && column(in, -1) == size;
      require(even, "its arrays differ in length");
      for (long names = blockLength(in);
          names > 0;
          names = names > 1 ? names - 1 : blockLength(in)) {
        in.skipBytes();
      }
      rows.clear();
      for (int i = 0; i < size; i++) {
        rows.add(
            nanos(seconds, columns[0][i]),
            TriggerRows.counters(columns[2][i], columns[3][i]),
            TriggerRows.info((int) columns[4][i], columns[1][i] != 0, timeValid));
      }
      route(telescopeId, true, session, sequence, in.remaining());
    } catch (IndexOutOfBoundsException e) {
      throw new UnusableRecordException("it is shorter than its schema");
    }
  }

  /** Takes one trigger that has no record. */
  public void trigger(int telescopeId, long session, long sequence, OfflineTrigger trigger) {
    rows.clear();
    trigger.addTo(rows);
    route(telescopeId, true, session, sequence, 0);
  }

  /** Takes a progress record, at this time of the app's clock. */
  public void progress(Progress progress, long wallMillis) {
    requireKnown(progress.getTelescopeId());
    require(
        progress.getSession() > 0
            && progress.getTriggers() >= 0
            && progress.getEndSequence() >= progress.getTriggers()
            && progress.getArrivalMs() >= 0,
        "its session, sequence or arrival time is impossible");
    router.progress(
        progress.getTelescopeId(),
        new Segment(
            progress.getSession(),
            progress.getEndSequence(),
            progress.getTriggers(),
            progress.getArrivalMs(),
            progress.getHeardMs(),
            nanos(progress.getFirstTaiSeconds(), progress.getFirstNanoseconds()),
            nanos(progress.getLastTaiSeconds(), progress.getLastNanoseconds()),
            progress.getIncomplete(),
            progress.getTimeInvalid(),
            progress.getClockJump(),
            progress.getUnordered(),
            router.index(),
            wallMillis));
  }

  /** Takes a pointing, with its record's timestamp. */
  public void pointing(Pointing pointing, long publishedMillis) {
    require(
        router.knowsSubarray(pointing.getSubarray()),
        "the array file has no subarray " + pointing.getSubarray());
    Pointings.Entry entry =
        new Pointings.Entry(
            publishedMillis,
            nanos(pointing.getTaiSeconds(), pointing.getNanoseconds()),
            pointing.getAltitudeMicrodegrees(),
            pointing.getAzimuthMicrodegrees());
    require(
        entry.altitudeMicrodegrees() >= 0
            && entry.altitudeMicrodegrees() <= 90_000_000
            && Math.abs((long) entry.azimuthMicrodegrees()) <= 360_000_000,
        "its altitude or azimuth is impossible");
    router.pointing(pointing.getSubarray(), entry);
  }

  /** How many triggers have been taken since this was last asked. */
  public long takeTriggerCount() {
    long count = triggers;
    triggers = 0;
    return count;
  }

  private void route(
      int telescopeId, boolean batched, long session, long firstSequence, int bytesLeft) {
    require(bytesLeft == 0, "it is longer than its schema");
    require(session > 0 && firstSequence >= 0, "its session or sequence is impossible");
    requireKnown(telescopeId);
    router.triggers(telescopeId, batched, session, firstSequence, rows);
    triggers += rows.size();
  }

  /** Reads an array of numbers or booleans into a column, or passes over it for -1. */
  private int column(VarintReader in, int column) {
    int size = 0;
    for (int count = blockLength(in); count > 0; count = blockLength(in)) {
      if (column < 0) {
        in.skip(count);
      } else {
        if (size + count > columns[column].length) {
          columns[column] = Arrays.copyOf(columns[column], 2 * (size + count));
        }
        in.next(columns[column], size, size + count);
      }
      size += count;
    }
    return size;
  }

  private static int blockLength(VarintReader in) {
    long count = in.next();
    if (count < 0) {
      // A negative count is followed by the block's size in bytes.
      count = -count;
      in.skip(1);
    }
    require(count >= 0 && count <= in.remaining(), "an array is longer than the record");
    return (int) count;
  }

  private static long nanos(long seconds, long nanoseconds) {
    require(
        seconds >= 0
            && seconds <= MAX_SECONDS
            && nanoseconds >= 0
            && nanoseconds < NANOS_PER_SECOND,
        "its time is impossible");
    return seconds * NANOS_PER_SECOND + nanoseconds;
  }

  private void requireKnown(int telescopeId) {
    if (!router.knows(telescopeId)) {
      throw new UnusableRecordException("the array file has no telescope " + telescopeId);
    }
  }

  private static void require(boolean condition, String otherwise) {
    if (!condition) {
      throw new UnusableRecordException(otherwise);
    }
  }
}
