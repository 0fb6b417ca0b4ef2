package io.ticks.schemas.internal.binary;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import org.apache.avro.io.BinaryData;

/**
 * Avro's variable-length numbers, eight bytes at a time. It is for whole columns only: inlined once
 * for each field of a record, it takes the optimising compiler many seconds.
 */
final class VarintCodec {
  /** How much room {@link #put} needs, however short the number. */
  static final int MAX_BYTES = 10;

  /** The bit of each byte in a word that says that another byte follows. */
  static final long MORE_BITS = 0x8080_8080_8080_8080L;

  private static final VarHandle WORD =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);

  private VarintCodec() {}

  /** Writes a number, and returns the position after it. */
  static int put(byte[] out, int at, long value) {
    long raw = (value << 1) ^ (value >> 63);
    if (raw >>> 7 == 0) {
      out[at] = (byte) raw;
      return at + 1;
    }
    if (raw >>> 56 != 0) {
      return at + BinaryData.encodeLong(value, out, at);
    }
    // Spread the bits out: 28 to each half of the word, 14 to each quarter, 7 to each byte.
    long word = (raw & 0x0FFF_FFFFL) | ((raw >>> 28) << 32);
    word = (word & 0x0000_3FFF_0000_3FFFL) | ((word & 0x0FFF_C000_0FFF_C000L) << 2);
    word = (word & 0x007F_007F_007F_007FL) | ((word & 0x3F80_3F80_3F80_3F80L) << 1);
    int lastByte = (63 - Long.numberOfLeadingZeros(word)) >>> 3;
    WORD.set(out, at, word | (MORE_BITS & ((1L << (8 * lastByte)) - 1)));
    return at + lastByte + 1;
  }

  /** The eight bytes from a position on, with the first lowest. */
  static long wordAt(byte[] in, int at) {
    return (long) WORD.get(in, at);
  }

  /** The number in a word whose bytes past the number's last are zero. */
  static long valueOf(long word) {
    long raw = (word & 0x007F_007F_007F_007FL) | ((word & 0x7F00_7F00_7F00_7F00L) >>> 1);
    raw = (raw & 0x0000_3FFF_0000_3FFFL) | ((raw & 0x3FFF_0000_3FFF_0000L) >>> 2);
    raw = (raw & 0x0FFF_FFFFL) | ((raw >>> 32) << 28);
    return (raw >>> 1) ^ -(raw & 1);
  }
}
