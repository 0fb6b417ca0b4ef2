package io.ticks.engine.slice;

import io.ticks.schemas.internal.binary.VarintReader;
import io.ticks.schemas.internal.binary.VarintWriter;
import java.util.LinkedHashSet;
import java.util.Set;

/**
 * The newest slices that were decided without waiting for every board. Triggers that open one of
 * them again are late, even if no board looks late beside the others, as when the network stalls.
 */
final class ExpiredSlices {
  private static final int MAX_REMEMBERED = 512;

  private final Set<Long> indexes = new LinkedHashSet<>();
  private long jumpMillis;

  void add(Slice slice) {
    if (slice.firstArrivalMillis > jumpMillis
        && indexes.add(slice.index)
        && indexes.size() > MAX_REMEMBERED) {
      indexes.remove(indexes.iterator().next());
    }
  }

  boolean contains(long index) {
    return indexes.contains(index);
  }

  /** After a clock jump, the same time may rightly come again. */
  void forget(long nowMillis) {
    indexes.clear();
    jumpMillis = Math.max(jumpMillis, nowMillis);
  }

  void checkpoint(VarintWriter snapshot) {
    snapshot.put(jumpMillis).put(indexes.size());
    long previous = 0;
    for (long index : indexes) {
      snapshot.put(index - previous);
      previous = index;
    }
  }

  void restore(VarintReader snapshot) {
    jumpMillis = snapshot.next();
    long index = 0;
    for (int count = snapshot.nextInt(); count > 0; count--) {
      index += snapshot.next();
      indexes.add(index);
    }
  }
}
