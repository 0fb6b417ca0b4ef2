package io.ticks.engine.period;

import io.ticks.engine.model.EngineStore;
import io.ticks.schemas.internal.binary.VarintWriter;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/** The part of an engine's store in which one stage keeps one period's entries. */
public final class PeriodStore implements EngineStore {
  private final EngineStore store;
  private final byte[] prefix;

  /** The entries count as the {@code home} subarray's, of this kind. */
  public PeriodStore(EngineStore store, Kind kind, int home, PeriodKey key) {
    this.store = store;
    prefix = joined(kind.prefix(home), key.write(new VarintWriter()).toArray());
  }

  private static byte[] joined(byte[] first, byte[] second) {
    return ByteBuffer.allocate(first.length + second.length).put(first).put(second).array();
  }

  @Override
  public byte @Nullable [] get(byte[] key) {
    return store.get(joined(prefix, key));
  }

  @Override
  public void put(byte[] key, byte @Nullable [] value) {
    store.put(joined(prefix, key), value);
  }

  @Override
  public void removeAll(byte[] start) {
    store.removeAll(joined(prefix, start));
  }

  public void clear() {
    store.removeAll(prefix);
  }
}
