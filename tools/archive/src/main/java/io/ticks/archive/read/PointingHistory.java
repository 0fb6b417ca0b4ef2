package io.ticks.archive.read;

import io.ticks.archive.model.RecordTimes;
import io.ticks.archive.model.Stretch;
import io.ticks.array.Direction;
import io.ticks.schemas.Pointing;
import java.util.NavigableMap;
import java.util.TreeMap;

/** The published pointings that held for one subarray in a stretch of time. */
final class PointingHistory {
  private static final long NOTICE_NANOS = 1_000_000_000;

  private final int subarray;
  private final Stretch stretch;
  private final NavigableMap<Long, Direction> byTime = new TreeMap<>();

  PointingHistory(int subarray, Stretch stretch) {
    this.subarray = subarray;
    this.stretch = stretch;
  }

  /** Takes the topic's next record, with the boards' time at which it was published. */
  void add(Pointing pointing, long publishedNanos) {
    long named = RecordTimes.nanos(pointing.getTaiSeconds(), pointing.getNanoseconds());
    long from = Math.max(named, publishedNanos + NOTICE_NANOS);
    if (pointing.getSubarray() != subarray
        || from >= stretch.toNanos()
        || pointing.getAltitudeMicrodegrees() < 0
        || pointing.getAltitudeMicrodegrees() > 90_000_000) {
      return;
    }
    if (named == 0) {
      byTime.tailMap(from, true).clear();
    }
    byTime.put(
        from,
        new Direction(
            pointing.getAltitudeMicrodegrees() / 1e6, pointing.getAzimuthMicrodegrees() / 1e6));
    Long first = byTime.floorKey(stretch.fromNanos() - NOTICE_NANOS);
    byTime.headMap(first == null ? 0 : first, false).clear();
  }

  NavigableMap<Long, Direction> result() {
    return byTime;
  }
}
