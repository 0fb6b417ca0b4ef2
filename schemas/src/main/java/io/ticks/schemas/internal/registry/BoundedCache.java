package io.ticks.schemas.internal.registry;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** A cache that is read with no lock, and starts afresh when it is full. */
public final class BoundedCache<K, V> {
  private static final int CAPACITY = 1000;

  private final Map<K, V> entries = new ConcurrentHashMap<>();

  /** The cached value. {@code load} runs outside any lock, so it may wait out an outage. */
  public V get(K key, Function<K, V> load) {
    V value = entries.get(key);
    if (value == null) {
      value = load.apply(key);
      put(key, value);
    }
    return value;
  }

  @Nullable V find(K key) {
    return entries.get(key);
  }

  void put(K key, V value) {
    if (entries.size() >= CAPACITY) {
      entries.clear();
    }
    entries.put(key, value);
  }
}
