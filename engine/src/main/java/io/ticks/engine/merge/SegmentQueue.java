package io.ticks.engine.merge;

import io.ticks.engine.model.EngineStore;
import io.ticks.engine.route.RoutedProgress;
import io.ticks.engine.state.PagedQueue;
import io.ticks.schemas.internal.binary.VarintReader;
import io.ticks.schemas.internal.binary.VarintWriter;
import org.jspecify.annotations.Nullable;

/** Progress records that wait their turn. */
final class SegmentQueue {
  private final PagedQueue entries;
  private @Nullable RoutedProgress first;

  SegmentQueue(BoardStore store) {
    entries = store.newQueue(EngineStore.Kind.SEGMENT);
  }

  void add(RoutedProgress progress, byte[] bytes) {
    if (entries.isEmpty()) {
      first = progress;
    }
    entries.add(bytes);
  }

  @Nullable RoutedProgress first() {
    if (first == null && !entries.isEmpty()) {
      first = RoutedProgress.read(entries.first());
    }
    return first;
  }

  byte[] firstBytes() {
    return entries.first();
  }

  void removeFirst() {
    entries.removeFirst();
    first = null;
  }

  void checkpoint(VarintWriter snapshot) {
    entries.checkpoint(snapshot);
  }

  void restore(VarintReader snapshot) {
    entries.restore(snapshot);
  }
}
