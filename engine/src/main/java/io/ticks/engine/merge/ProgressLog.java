package io.ticks.engine.merge;

import io.ticks.engine.route.RoutedProgress;
import io.ticks.engine.route.Segment;
import io.ticks.schemas.internal.binary.VarintReader;
import io.ticks.schemas.internal.binary.VarintWriter;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One board's progress records, of all sessions, in the order in which they were published. They
 * share a partition, which fixes that order, until partitions are added to the topic. Then the
 * board moves to another, and the two are joined by arrival time.
 */
final class ProgressLog {
  /** Ten times the longest step between a session's records. */
  private static final long MAX_STEP_MILLIS = 1000;

  private record Partition(int router, SegmentQueue records) {}

  private final BoardStore store;
  private final Sessions sessions;
  private final List<Partition> partitions = new ArrayList<>(1);

  ProgressLog(BoardStore store, Sessions sessions) {
    this.store = store;
    this.sessions = sessions;
  }

  void add(RoutedProgress progress, byte[] bytes) {
    int router = progress.segment().router();
    for (Partition partition : partitions) {
      if (partition.router() == router) {
        partition.records().add(progress, bytes);
        return;
      }
    }
    partitions.add(new Partition(router, new SegmentQueue(store)));
    add(progress, bytes);
  }

  /** The queue whose first record is the earliest that has come, or null if all are empty. */
  @Nullable SegmentQueue earliest() {
    SegmentQueue earliest = null;
    Segment best = null;
    for (Partition partition : partitions) {
      RoutedProgress first = partition.records().first();
      if (first != null && (best == null || precedes(first.segment(), best))) {
        earliest = partition.records();
        best = first.segment();
      }
    }
    return earliest;
  }

  private static boolean precedes(Segment a, Segment b) {
    return a.arrivalMillis() != b.arrivalMillis()
        ? a.arrivalMillis() < b.arrivalMillis()
        : a.endSequence() < b.endSequence();
  }

  /** Whether no record that precedes this one can still be unread in another partition. */
  boolean isNext(Segment segment, ReadProgress read) {
    Session session = sessions.get(segment.session());
    boolean followsOn =
        session.rank != 0
            && segment.router() == session.lastRouter
            && segment.firstSequence() <= session.lastSequence
            && segment.arrivalMillis() - session.lastMillis <= MAX_STEP_MILLIS;
    return followsOn
        || read.othersHaveReached(
            segment.router(), segment.routedMillis(), segment.arrivalMillis());
  }

  void checkpoint(VarintWriter snapshot) {
    snapshot.put(partitions.size());
    partitions.forEach(each -> each.records().checkpoint(snapshot.put(each.router())));
  }

  void restore(VarintReader snapshot) {
    for (int count = snapshot.nextInt(); count > 0; count--) {
      Partition partition = new Partition(snapshot.nextInt(), new SegmentQueue(store));
      partition.records().restore(snapshot);
      partitions.add(partition);
    }
  }
}
