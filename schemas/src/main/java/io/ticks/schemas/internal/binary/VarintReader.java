package io.ticks.schemas.internal.binary;

import java.nio.charset.StandardCharsets;
import java.util.Arrays;

/**
 * Reads what {@link VarintWriter} writes. Reading past the end throws {@link
 * IndexOutOfBoundsException}.
 */
public final class VarintReader {
  private final byte[] bytes;
  private int at;

  public VarintReader(byte[] bytes) {
    this(bytes, 0);
  }

  public VarintReader(byte[] bytes, int offset) {
    this.bytes = bytes;
    this.at = offset;
  }

  /** Reads numbers into {@code values}, from one index up to another. */
  public void next(long[] values, int from, int to) {
    byte[] in = bytes;
    int i = from;
    while (i < to) {
      int start = at;
      values[i++] = next();
      int step = at - start;
      if (step < Long.BYTES) {
        // Neighbours mostly have the same length. Assuming so lets the processor overlap them.
        long mask = (1L << (8 * step)) - 1;
        long more = VarintCodec.MORE_BITS & (mask >>> 8);
        int position = at;
        for (; i < to && position <= in.length - Long.BYTES; position += step) {
          long word = VarintCodec.wordAt(in, position) & mask;
          if ((word & VarintCodec.MORE_BITS) != more) {
            break;
          }
          values[i++] = VarintCodec.valueOf(word);
        }
        at = position;
      }
    }
  }

  public long next() {
    int position = at;
    byte b = bytes[position++];
    long raw = b & 0x7F;
    for (int shift = 7; b < 0; shift += 7) {
      b = bytes[position++];
      raw |= (b & 0x7FL) << shift;
    }
    at = position;
    return raw >>> 1 ^ -(raw & 1);
  }

  public int nextInt() {
    return (int) next();
  }

  public boolean nextBoolean() {
    return bytes[at++] != 0;
  }

  /** Passes over this many numbers or booleans. */
  public void skip(long count) {
    int position = at;
    long left = count;
    for (; left > Long.BYTES && position + Long.BYTES <= bytes.length; position += Long.BYTES) {
      left -= Long.bitCount(~VarintCodec.wordAt(bytes, position) & VarintCodec.MORE_BITS);
    }
    for (; left > 0; position++) {
      left -= ~bytes[position] >>> 31;
    }
    at = position;
  }

  public byte[] nextBytes() {
    int length = skipBytes();
    return Arrays.copyOfRange(bytes, at - length, at);
  }

  public String nextText() {
    int length = skipBytes();
    return new String(bytes, at - length, length, StandardCharsets.UTF_8);
  }

  /** Passes over a string or bytes, and returns their length. */
  public int skipBytes() {
    long length = next();
    if (length < 0 || length > remaining()) {
      throw new IndexOutOfBoundsException("a length of " + length);
    }
    at += (int) length;
    return (int) length;
  }

  /** The array itself, for a caller that looks at a string in place. */
  public byte[] bytes() {
    return bytes;
  }

  public int position() {
    return at;
  }

  public int remaining() {
    return bytes.length - at;
  }
}
