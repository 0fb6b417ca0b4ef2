package io.ticks.engine;

import io.ticks.engine.model.EngineStore;
import io.ticks.engine.route.Packets;
import io.ticks.schemas.internal.binary.VarintReader;
import io.ticks.schemas.internal.binary.VarintWriter;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * An engine's checkpoint in its store. It is cut into parts, since a broker refuses a record over 1
 * MiB. The first begins with the format and the number of parts; format 1 has one, and no number.
 */
final class StoredSnapshot {
  private static final int PART_BYTES = 256 << 10;

  /** A checkpoint as it was found. */
  record Saved(int version, VarintReader body) {}

  private final EngineStore store;
  private final VarintWriter first = new VarintWriter();
  private int storedParts;

  StoredSnapshot(EngineStore store) {
    this.store = store;
  }

  @Nullable Saved read() {
    byte[] bytes = store.get(key(0));
    if (bytes == null) {
      return null;
    }
    VarintReader in = new VarintReader(bytes);
    int version = Packets.requireVersion(in.next(), "The app's state");
    storedParts = version == 1 ? 1 : in.nextInt();
    VarintWriter whole = new VarintWriter().putRaw(bytes, bytes.length);
    for (int part = 1; part < storedParts; part++) {
      byte[] next = store.require(key(part));
      whole.putRaw(next, next.length);
    }
    return new Saved(version, new VarintReader(whole.toArray(), in.position()));
  }

  void write(VarintWriter body) {
    int parts = 1 + body.length() / PART_BYTES;
    first.clear().put(Packets.VERSION).put(parts);
    store.put(key(0), first.putRaw(body.bytes(), Math.min(body.length(), PART_BYTES)).toArray());
    for (int part = 1; part < Math.max(parts, storedParts); part++) {
      int from = part * PART_BYTES;
      store.put(
          key(part),
          part < parts
              ? Arrays.copyOfRange(body.bytes(), from, Math.min(body.length(), from + PART_BYTES))
              : null);
    }
    storedParts = parts;
  }

  private static byte[] key(int part) {
    return EngineStore.Kind.SNAPSHOT.key(0, part);
  }
}
