package io.ticks.engine.state;

import io.ticks.engine.model.EngineStore;
import io.ticks.schemas.internal.binary.VarintReader;
import io.ticks.schemas.internal.binary.VarintWriter;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.Iterator;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * A queue that is held in memory, and whose entries are written once if they are still there at a
 * checkpoint.
 */
public final class StoredList<T> implements Iterable<T> {
  /** A larger entry is stored in parts, so that each fits in a record. */
  private static final int PART_BYTES = 256 << 10;

  private final EngineStore store;
  private final EngineStore.Kind kind;
  private final int owner;
  private final BiConsumer<T, VarintWriter> write;
  private final Function<VarintReader, T> read;
  private final Deque<T> stored = new ArrayDeque<>();
  private final Deque<Integer> partCounts = new ArrayDeque<>();
  private final Deque<T> fresh = new ArrayDeque<>();
  private final VarintWriter bytes = new VarintWriter();
  private long firstPart;
  private long endPart;

  public StoredList(
      EngineStore store,
      EngineStore.Kind kind,
      int owner,
      BiConsumer<T, VarintWriter> write,
      Function<VarintReader, T> read) {
    this.store = store;
    this.kind = kind;
    this.owner = owner;
    this.write = write;
    this.read = read;
  }

  public void add(T entry) {
    fresh.add(entry);
  }

  public int size() {
    return stored.size() + fresh.size();
  }

  public boolean isEmpty() {
    return size() == 0;
  }

  public T first() {
    return stored.isEmpty() ? fresh.element() : stored.element();
  }

  public T removeFirst() {
    if (stored.isEmpty()) {
      return fresh.remove();
    }
    for (int parts = partCounts.remove(); parts > 0; parts--) {
      store.put(kind.key(owner, firstPart++), null);
    }
    return stored.remove();
  }

  public void clear() {
    while (!isEmpty()) {
      removeFirst();
    }
  }

  @Override
  public Iterator<T> iterator() {
    return Stream.concat(stored.stream(), fresh.stream()).iterator();
  }

  public void checkpoint(VarintWriter snapshot) {
    while (!fresh.isEmpty()) {
      write.accept(fresh.element(), bytes.clear());
      int parts = bytes.length() / PART_BYTES + 1;
      for (int part = 0; part < parts; part++) {
        // The first byte says whether more parts follow.
        int from = part * PART_BYTES;
        byte[] value = new byte[1 + Math.min(PART_BYTES, bytes.length() - from)];
        value[0] = (byte) (part + 1 < parts ? 1 : 0);
        System.arraycopy(bytes.bytes(), from, value, 1, value.length - 1);
        store.put(kind.key(owner, endPart++), value);
      }
      partCounts.add(parts);
      stored.add(fresh.remove());
    }
    snapshot.put(firstPart).put(endPart);
  }

  public void restore(VarintReader snapshot) {
    firstPart = snapshot.next();
    endPart = snapshot.next();
    bytes.clear();
    int parts = 0;
    for (long number = firstPart; number < endPart; number++) {
      byte[] value = store.require(kind.key(owner, number));
      bytes.putRaw(Arrays.copyOfRange(value, 1, value.length), value.length - 1);
      parts++;
      if (value[0] == 0) {
        stored.add(read.apply(new VarintReader(bytes.toArray())));
        partCounts.add(parts);
        bytes.clear();
        parts = 0;
      }
    }
  }
}
