package io.ticks.conversion;

import io.ticks.conversion.OldTriggers.Row;
import io.ticks.schemas.Progress;
import io.ticks.schemas.internal.codec.LogSegment;
import io.ticks.schemas.internal.codec.TriggerPacker;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** One stream's triggers that have been read and are in no segment yet. It makes the segments. */
final class WaitingTriggers {
  private static final long COUNT_MASK = 0xFFFF_FFFFL;
  private static final long TICK_MILLIS = 20;
  private static final int FULL_TRIGGERS = 16_384;

  /** The partition that its last triggers came from. */
  @Nullable Source<OldTriggers> home;

  /** When its last progress record was appended. */
  long progressMillis;

  private final int telescopeId;
  private final TriggerPacker packer;
  private final Consumer<LogSegment> out;
  private final NavigableMap<Long, Row> rows = new TreeMap<>();
  private long nextSequence;
  private long arrivalMillis;
  private long stampNanos = -1;

  WaitingTriggers(int telescopeId, TriggerPacker packer, Consumer<LogSegment> out) {
    this.telescopeId = telescopeId;
    this.packer = packer;
    this.out = out;
  }

  /** Notes a segment that is in the log. */
  void follow(LogSegment segment) {
    nextSequence = segment.endSequence();
    arrivalMillis = segment.arrivalMillis();
    stampNanos = segment.triggers() > 0 ? segment.lastNanos() : stampNanos;
  }

  /** Returns how many of them are new. */
  int add(OldTriggers record) {
    int before = rows.size();
    long sequence = record.firstSequence();
    for (Row row : record.rows()) {
      if (sequence >= nextSequence) {
        rows.putIfAbsent(sequence, row);
      }
      sequence++;
    }
    return rows.size() - before;
  }

  /** Whether the log has the segment with this end, because its record was sent twice. */
  boolean has(long endSequence, long segmentMillis) {
    return endSequence < nextSequence
        || (endSequence == nextSequence && segmentMillis <= arrivalMillis);
  }

  /** How many of the triggers that this record closes are neither here nor in the log. */
  long lacks(Progress progress) {
    long end = progress.getEndSequence();
    long first = Math.max(nextSequence, end - progress.getTriggers());
    return end - first - rows.subMap(first, end).size();
  }

  /** Whether the last trigger that this record closes, or a later one, has been read. */
  boolean reaches(Progress progress) {
    return rows.ceilingKey(progress.getEndSequence() - 1) != null;
  }

  /** Gives out the segment that this record closes, or what is left of it. */
  void close(Progress progress) {
    long end = progress.getEndSequence();
    Map<Long, Row> own = rows.subMap(end - progress.getTriggers(), end);
    if (own.size() == progress.getTriggers()) {
      LogSegment bare = LogSegment.of(progress, true, new byte[0]);
      give(LogSegment.of(progress, true, pack(bare.firstNanos(), own.values())));
      own.clear();
    } else {
      closeLoose(end, Long.MAX_VALUE, progress.getArrivalMs());
      if (!has(end, progress.getArrivalMs())) {
        giveLoose(List.of(), end, progress.getArrivalMs(), progress.getHeardMs());
      }
    }
  }

  /**
   * Gives out, with no progress record, the triggers before a sequence number that were stored
   * before a time. None arrived after {@code latestMillis}.
   */
  void closeLoose(long endSequence, long beforeMillis, long latestMillis) {
    while (!rows.isEmpty()
        && rows.firstKey() < endSequence
        && rows.firstEntry().getValue().recordMillis() < beforeMillis) {
      long next = rows.firstKey() + 1;
      Row first = rows.pollFirstEntry().getValue();
      List<Row> run = new ArrayList<>(List.of(first));
      Row last = first;
      for (Row row = rows.get(next);
          row != null
              && next < endSequence
              && run.size() < FULL_TRIGGERS
              && row.stampNanos() > last.stampNanos()
              && row.recordMillis() - first.recordMillis() < TICK_MILLIS;
          row = rows.get(next)) {
        rows.remove(next++);
        run.add(row);
        last = row;
      }
      long millis = Math.max(arrivalMillis, Math.min(latestMillis, last.recordMillis()));
      giveLoose(run, next, millis, millis);
    }
  }

  /** Nothing says that such a segment lacks no trigger, so cameras keep all there. */
  private void giveLoose(List<Row> run, long endSequence, long millis, long heardMillis) {
    long firstNanos = run.isEmpty() ? 0 : run.get(0).stampNanos();
    give(
        new LogSegment(
            telescopeId,
            endSequence,
            run.size(),
            millis,
            heardMillis,
            firstNanos,
            run.isEmpty() ? 0 : run.get(run.size() - 1).stampNanos(),
            true,
            run.stream().anyMatch(row -> !row.timeValid() || row.secondUncertain()),
            !run.isEmpty() && firstNanos <= stampNanos,
            false,
            firstCount(run),
            0,
            true,
            pack(firstNanos, run)));
  }

  private static long firstCount(List<Row> run) {
    if (run.isEmpty()) {
      return LogSegment.UNCOUNTED;
    }
    long before = run.get(0).readoutCounter() + run.get(0).busyCounter() - 1;
    Row last = run.get(run.size() - 1);
    return (int) (last.readoutCounter() + last.busyCounter() - before) == run.size()
        ? before & COUNT_MASK
        : LogSegment.UNCOUNTED;
  }

  private void give(LogSegment segment) {
    follow(segment);
    out.accept(segment);
  }

  private byte[] pack(long firstNanos, Collection<Row> run) {
    packer.begin(firstNanos);
    for (Row row : run) {
      packer.add(
          row.stampNanos(),
          row.timeValid(),
          row.secondUncertain(),
          row.busy(),
          row.readoutCounter(),
          row.busyCounter(),
          row.ppsCounter(),
          row.clockCounter(),
          row.bunchCounter(),
          row.spi());
    }
    return packer.toArray();
  }
}
