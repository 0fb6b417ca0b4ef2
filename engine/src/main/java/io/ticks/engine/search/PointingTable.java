package io.ticks.engine.search;

import io.ticks.engine.state.Fields;
import io.ticks.schemas.internal.binary.VarintReader;
import io.ticks.schemas.internal.binary.VarintWriter;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The published pointings of one subarray that are in effect, by the time from which each holds.
 */
final class PointingTable {
  /** A day and a half of a track at 1 Hz. */
  static final int MAX_KEPT = 131_072;

  /** Each pointing makes a snapshot due, so a night of them at 1 Hz must not pile up there. */
  private static final long PAST_KEPT_NANOS = 3_600_000_000_000L;

  private final TreeMap<Long, PointingEntry> byTime = new TreeMap<>();

  /** Returns false if there is no room, even without those from before {@code pastNanos}. */
  boolean add(PointingEntry entry, long pastNanos) {
    if (entry.fromNanos() == 0) {
      removeIf(any -> true);
    } else if (byTime.size() >= MAX_KEPT && !makeRoom(pastNanos)) {
      return false;
    }

    byTime.put(entry.fromNanos(), entry);
    long oldNanos = pastNanos - PAST_KEPT_NANOS;
    // One for the distant past that is newly published is for a capture that is being replayed.
    while (byTime.firstEntry().getValue().publishedMillis() < oldNanos / 1_000_000
        && nextAfter(byTime.firstKey()) < oldNanos) {
      byTime.pollFirstEntry();
    }
    return true;
  }

  /** Forgets the earliest, but never one that holds now or later. */
  private boolean makeRoom(long pastNanos) {
    Long current = byTime.floorKey(pastNanos);
    return current != null && byTime.headMap(current, false).pollFirstEntry() != null;
  }

  void removeIf(Predicate<PointingEntry> obsolete) {
    byTime.values().removeIf(obsolete);
  }

  @Nullable PointingEntry at(long nanos) {
    Map.Entry<Long, PointingEntry> current = byTime.floorEntry(nanos);
    return current == null ? null : current.getValue();
  }

  /** When the next one after this time begins. */
  long nextAfter(long nanos) {
    return Objects.requireNonNullElse(byTime.higherKey(nanos), Long.MAX_VALUE);
  }

  void checkpoint(VarintWriter snapshot) {
    Fields.putList(snapshot, byTime.values(), PointingEntry::write);
  }

  void restore(VarintReader snapshot) {
    Fields.list(snapshot, PointingEntry::read)
        .forEach(entry -> byTime.put(entry.fromNanos(), entry));
  }
}
