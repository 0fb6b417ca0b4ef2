package io.ticks.engine;

import io.ticks.engine.model.EngineStore;
import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A store for an engine that runs without Kafka. */
public final class MemoryStore implements EngineStore {
  private final Map<ByteBuffer, byte[]> entries = new HashMap<>();

  @Override
  public byte @Nullable [] get(byte[] key) {
    return entries.get(ByteBuffer.wrap(key));
  }

  @Override
  public void put(byte[] key, byte @Nullable [] value) {
    if (value == null) {
      entries.remove(ByteBuffer.wrap(key));
    } else {
      entries.put(ByteBuffer.wrap(key), value);
    }
  }

  @Override
  public void removeAll(byte[] prefix) {
    entries
        .keySet()
        .removeIf(
            key ->
                key.capacity() >= prefix.length
                    && key.slice(0, prefix.length).equals(ByteBuffer.wrap(prefix)));
  }

  public int size() {
    return entries.size();
  }
}
