package io.ticks.engine.search;

import io.ticks.engine.model.EngineStore;
import io.ticks.engine.route.PointingEntry;
import io.ticks.schemas.internal.binary.VarintReader;
import io.ticks.schemas.internal.binary.VarintWriter;
import java.util.List;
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

  private final EngineStore store;
  private final int subarray;
  private final TreeMap<Long, PointingEntry> byTime = new TreeMap<>();

  // Entries are stored under the numbers from first up to end, those since replaced included.
  private long first;
  private long end;

  PointingTable(EngineStore store, int subarray) {
    this.store = store;
    this.subarray = subarray;
  }

  /** Returns false if there is no room, even without those from before {@code pastNanos}. */
  boolean add(PointingEntry entry, long pastNanos) {
    if (entry.fromNanos() == 0) {
      removeIf(any -> true);
    } else if (end - first >= MAX_KEPT && !makeRoom(pastNanos)) {
      return false;
    }
    store.put(key(end++), entry.write(new VarintWriter()).toArray());
    byTime.put(entry.fromNanos(), entry);
    return true;
  }

  /** Forgets the earliest, but never one that holds now or later. */
  private boolean makeRoom(long pastNanos) {
    Long current = byTime.floorKey(pastNanos);
    List<Long> past =
        byTime.headMap(current == null ? 0 : current).keySet().stream()
            .limit(MAX_KEPT / 2)
            .toList();
    // Each time all are stored anew, so it is not done for a few.
    if (byTime.size() - past.size() > MAX_KEPT - MAX_KEPT / 64) {
      return false;
    }
    removeIf(entry -> !past.isEmpty() && entry.fromNanos() <= past.get(past.size() - 1));
    return true;
  }

  void removeIf(Predicate<PointingEntry> obsolete) {
    byTime.values().removeIf(obsolete);
    while (first < end) {
      store.put(key(first++), null);
    }
    byTime
        .values()
        .forEach(entry -> store.put(key(end++), entry.write(new VarintWriter()).toArray()));
  }

  @Nullable PointingEntry at(long nanos) {
    Map.Entry<Long, PointingEntry> current = byTime.floorEntry(nanos);
    return current == null ? null : current.getValue();
  }

  /** When the next one after this time begins. */
  long nextAfter(long nanos) {
    return Objects.requireNonNullElse(byTime.higherKey(nanos), Long.MAX_VALUE);
  }

  private byte[] key(long number) {
    return EngineStore.Kind.POINTINGS.key(subarray, number);
  }

  void checkpoint(VarintWriter snapshot) {
    snapshot.put(first).put(end - first);
  }

  void restore(VarintReader snapshot) {
    first = snapshot.next();
    end = first + snapshot.next();
    for (long number = first; number < end; number++) {
      PointingEntry entry = PointingEntry.read(new VarintReader(store.require(key(number))));
      byTime.put(entry.fromNanos(), entry);
    }
  }
}
