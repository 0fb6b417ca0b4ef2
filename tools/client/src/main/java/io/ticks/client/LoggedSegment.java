package io.ticks.client;

import io.ticks.protocol.TriggerClass;
import io.ticks.schemas.Progress;
import io.ticks.schemas.Trigger;
import io.ticks.schemas.internal.codec.LogEntry;
import io.ticks.schemas.internal.codec.LogSegment;
import io.ticks.schemas.internal.codec.TriggerCursor;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * One board's segment of the log, with those of its triggers that the reader has not given before.
 * They are numbered from 0, and held in one primitive array.
 */
public final class LoggedSegment implements Reading {
  private static final long NANOS_PER_SECOND = 1_000_000_000;
  private static final int STRIDE = 5;
  private static final long LOW_32 = 0xFFFF_FFFFL;
  private static final int BUSY = 1;
  private static final int TIME_VALID = 2;
  private static final int SECOND_UNCERTAIN = 4;
  private static final int PLACE_SHIFT = 3;
  private static final int PLACE_MASK = 0xFF;

  private final LogEntry entry;
  private final LogSegment segment;
  private final long offset;
  private final long timestampMillis;

  // Per trigger: stamp | read-out, busy counters | bunch, clock counters | PPS, SPI | index, flags.
  private final long[] rows;
  private int size;

  /** Unpacks all the triggers, or throws {@code ForeignRecordException}. */
  public LoggedSegment(LogEntry entry, LogSegment segment, long offset, long timestampMillis) {
    this.entry = entry;
    this.segment = segment;
    this.offset = offset;
    this.timestampMillis = timestampMillis;
    rows = new long[segment.triggers() * STRIDE];
    for (TriggerCursor next = segment.cursor(); next.next(); size++) {
      int at = size * STRIDE;
      rows[at] = next.stampNanos();
      rows[at + 1] = next.readoutCounter() << 32 | next.busyCounter();
      rows[at + 2] = next.bunchCounter() << 32 | (next.clockCounter() & LOW_32);
      rows[at + 3] = (long) next.ppsCounter() << 32 | (next.spi() & LOW_32);
      rows[at + 4] =
          (long) size << 32
              | (next.busy() ? BUSY : 0)
              | (next.timeValid() ? TIME_VALID : 0)
              | (next.secondUncertain() ? SECOND_UNCERTAIN : 0);
    }
  }

  void setPlaceInBunch(int i, int place) {
    rows[i * STRIDE + 4] |= (long) (place & PLACE_MASK) << PLACE_SHIFT;
  }

  /** Keeps the triggers that pass, each of which is asked about once and in order. */
  void retain(IntPredicate wanted) {
    int kept = 0;
    for (int i = 0; i < size; i++) {
      if (wanted.test(i) && kept++ != i) {
        System.arraycopy(rows, i * STRIDE, rows, (kept - 1) * STRIDE, STRIDE);
      }
    }
    size = kept;
  }

  /** The segment as its receiver wrote it: its count and stamps include triggers given before. */
  public LogSegment segment() {
    return segment;
  }

  public int telescopeId() {
    return segment.telescopeId();
  }

  public long session() {
    return entry.session();
  }

  public String receiver() {
    return entry.receiver();
  }

  @Override
  public long offset() {
    return offset;
  }

  @Override
  public long timestampMillis() {
    return timestampMillis;
  }

  public int size() {
    return size;
  }

  public long stampNanos(int i) {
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

  public int ppsCounter(int i) {
    return (int) (rows[i * STRIDE + 3] >> 32);
  }

  public int spi(int i) {
    return (int) rows[i * STRIDE + 3];
  }

  public boolean busy(int i) {
    return (rows[i * STRIDE + 4] & BUSY) != 0;
  }

  public boolean timeValid(int i) {
    return (rows[i * STRIDE + 4] & TIME_VALID) != 0;
  }

  public boolean secondUncertain(int i) {
    return (rows[i * STRIDE + 4] & SECOND_UNCERTAIN) != 0;
  }

  /** How many triggers of its bunch came before it. */
  public int placeInBunch(int i) {
    return (int) (rows[i * STRIDE + 4] >>> PLACE_SHIFT) & PLACE_MASK;
  }

  public TriggerClass triggerClass(int i) {
    return entry.triggerTypes() ? TriggerClass.of(spi(i)) : TriggerClass.UNKNOWN;
  }

  /** A trigger as the triggers topic has it. */
  public Trigger trigger(int i) {
    return new Trigger(
        telescopeId(),
        stampNanos(i) / NANOS_PER_SECOND,
        (int) (stampNanos(i) % NANOS_PER_SECOND),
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
        session(),
        segment.firstSequence() + (rows[i * STRIDE + 4] >>> 32),
        receiver());
  }

  @Override
  public List<Trigger> records() {
    return IntStream.range(0, size).mapToObj(this::trigger).toList();
  }

  /** The segment without its triggers. */
  public Progress progress() {
    return segment.progress(entry);
  }
}
