package io.ticks.engine.search;

import io.ticks.array.Direction;
import io.ticks.array.Telescope;
import io.ticks.engine.model.EngineStore;
import io.ticks.engine.route.PointingEntry;
import io.ticks.engine.state.StoredQueue;
import io.ticks.schemas.internal.binary.VarintReader;
import io.ticks.schemas.internal.binary.VarintWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Where one subarray points, by time, and what that adds to each telescope's stamps. */
public final class Pointings {
  /** Past this many, the one published first is forgotten. */
  private static final int MAX_KEPT = 16_384;

  /** What to add to each telescope's stamps before {@code untilNanos}. */
  record Span(long untilNanos, int[] leadNanos) {}

  private final List<Telescope> telescopes;
  private final EngineStore store;
  private final int subarray;
  private final StoredQueue waiting;
  private final int[] initialLeads;
  private final TreeMap<Long, PointingEntry> byTime = new TreeMap<>();

  // The entries in effect are in the store under the numbers from firstKept up to endKept.
  private final List<PointingEntry> kept = new ArrayList<>();
  private long firstKept;
  private @Nullable PointingEntry next;
  private @Nullable PointingEntry cachedEntry;
  private int[] cachedLeads;

  public Pointings(
      List<Telescope> telescopes, @Nullable Direction initial, EngineStore store, int subarray) {
    this.telescopes = telescopes;
    this.store = store;
    this.subarray = subarray;
    waiting = new StoredQueue(store, EngineStore.Kind.WAITING_POINTING, subarray);
    initialLeads = initial == null ? new int[telescopes.size()] : leads(initial);
    cachedLeads = initialLeads;
  }

  public void add(byte[] entry) {
    waiting.add(entry);
  }

  /** Puts into effect those whose notice has run out, and shows each to {@code effective}. */
  public void advanceTo(long nowMillis, Consumer<PointingEntry> effective) {
    while (!waiting.isEmpty()) {
      PointingEntry entry =
          next != null ? next : PointingEntry.read(new VarintReader(waiting.first()));
      next = entry;
      if (entry.publishedMillis() + PointingEntry.NOTICE_MILLIS > nowMillis) {
        return;
      }
      waiting.removeFirst();
      next = null;
      while (!kept.isEmpty() && (entry.fromNanos() == 0 || kept.size() >= MAX_KEPT)) {
        PointingEntry oldest = kept.remove(0);
        byTime.remove(oldest.fromNanos(), oldest);
        store.put(EngineStore.Kind.POINTINGS.key(subarray, firstKept++), null);
      }
      store.put(
          EngineStore.Kind.POINTINGS.key(subarray, firstKept + kept.size()),
          entry.write(new VarintWriter()).toArray());
      keep(entry);
      effective.accept(entry);
    }
  }

  private void keep(PointingEntry entry) {
    kept.add(entry);
    byTime.put(entry.fromNanos(), entry);
  }

  /** The span that holds this time, which is a stamp less its delay. */
  Span spanAt(long nanos) {
    Map.Entry<Long, PointingEntry> current = byTime.floorEntry(Math.max(0, nanos));
    Long until = byTime.higherKey(Math.max(0, nanos));
    if (current != null && !current.getValue().equals(cachedEntry)) {
      cachedEntry = current.getValue();
      cachedLeads = leads(cachedEntry.direction());
    }
    return new Span(
        until == null ? Long.MAX_VALUE : until, current == null ? initialLeads : cachedLeads);
  }

  private int[] leads(Direction direction) {
    return telescopes.stream()
        .mapToInt(telescope -> (int) direction.leadNanos(telescope))
        .toArray();
  }

  public void checkpoint(VarintWriter snapshot) {
    waiting.checkpoint(snapshot);
    snapshot.put(firstKept).put(kept.size());
  }

  public void restore(VarintReader snapshot) {
    waiting.restore(snapshot);
    firstKept = snapshot.next();
    for (int count = snapshot.nextInt(); kept.size() < count; ) {
      keep(
          PointingEntry.read(
              new VarintReader(
                  store.require(
                      EngineStore.Kind.POINTINGS.key(subarray, firstKept + kept.size())))));
    }
  }
}
