package io.ticks.coincidence.task;

import io.ticks.schemas.internal.binary.VarintReader;
import io.ticks.schemas.internal.binary.VarintWriter;
import java.nio.ByteBuffer;
import java.util.Arrays;
import org.apache.kafka.streams.state.KeyValueStore;
import org.jspecify.annotations.Nullable;

/**
 * The engine's state, and how far it had read. In the store it is cut into parts, which fit in a
 * record and are written only if they have changed. This is a stored format.
 */
record StoredState(long logOffset, long pointingOffset, long observationOffset, byte[] engine) {
  static final String KEY = "snapshot";

  private static final int PART_BYTES = 128 << 10;

  static @Nullable StoredState read(KeyValueStore<String, byte[]> store) {
    byte[] head = store.get(KEY);
    if (head == null) {
      return null;
    }
    VarintReader in = new VarintReader(head);
    StoredState snapshot = new StoredState(in.next(), in.next(), in.next(), new byte[in.nextInt()]);
    ByteBuffer whole = ByteBuffer.wrap(snapshot.engine);
    for (int part = 0; whole.hasRemaining(); part++) {
      byte[] bytes = store.get(key(part));
      if (bytes == null || bytes.length > whole.remaining()) {
        throw new IllegalStateException(
            "The app's state lacks a part of its snapshot. Its changelog topic has lost records; reset the app.");
      }
      whole.put(bytes);
    }
    return snapshot;
  }

  void write(KeyValueStore<String, byte[]> store) {
    store.put(
        KEY,
        new VarintWriter()
            .put(logOffset)
            .put(pointingOffset)
            .put(observationOffset)
            .put(engine.length)
            .toArray());
    for (int part = 0; ; part++) {
      int from = part * PART_BYTES;
      byte[] before = store.get(key(part));
      byte[] now =
          from < engine.length
              ? Arrays.copyOfRange(engine, from, Math.min(engine.length, from + PART_BYTES))
              : null;
      if (before == null && now == null) {
        return;
      } else if (!Arrays.equals(before, now)) {
        store.put(key(part), now);
      }
    }
  }

  private static String key(int part) {
    return KEY + "-" + part;
  }
}
