package io.ticks.engine.model;

import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/** Where an engine keeps what must outlive it, and what would not fit in memory. */
public interface EngineStore {
  /** What an entry holds. The codes are a stored format. */
  enum Kind {
    SNAPSHOT('S'),
    SEGMENT('G'),
    CHUNK('C'),
    SLICE_PART('P'),
    WAITING_POINTING('W'),
    POINTINGS('D'),
    DRAFTS('R'),
    EVIDENCE('E'),
    SAMPLE('M'),
    UNDECIDED('V'),
    OBSERVATION('O'),
    PERIOD_SLICES('L'),
    PERIOD_VERDICTS('J');

    private final char code;

    Kind(char code) {
      this.code = code;
    }

    /** What the keys of all entries of a telescope or subarray begin with. */
    public byte[] prefix(int owner) {
      return ByteBuffer.allocate(5).put((byte) code).putInt(owner).array();
    }

    /** The key of the entry of this number that belongs to a telescope or subarray. */
    public byte[] key(int owner, long number) {
      return ByteBuffer.allocate(13).put((byte) code).putInt(owner).putLong(number).array();
    }
  }

  byte @Nullable [] get(byte[] key);

  /** A null value removes the entry. */
  void put(byte[] key, byte @Nullable [] value);

  /** Removes every entry whose key begins with these bytes. */
  void removeAll(byte[] prefix);

  /** An entry that the engine's snapshot says is there. */
  default byte[] require(byte[] key) {
    byte[] value = get(key);
    if (value == null) {
      throw new IllegalStateException(
          "The app's state lacks an entry that its snapshot names. Its changelog topic has lost records; reset the app.");
    }
    return value;
  }
}
