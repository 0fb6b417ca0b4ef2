package io.ticks.schemas.internal.binary;

import java.nio.charset.StandardCharsets;
import java.util.Arrays;

/** A growing buffer of Avro binary, in which the app's state is written as well. */
public final class VarintWriter {
  /** An Avro boolean is the byte 0 or 1, which is how 0 and -1 are encoded. */
  public static final long TRUE = -1;

  private byte[] bytes;
  private int length;

  public VarintWriter() {
    this(256);
  }

  public VarintWriter(int expectedBytes) {
    bytes = new byte[expectedBytes + VarintCodec.MAX_BYTES];
  }

  public VarintWriter put(long value) {
    makeRoom(VarintCodec.MAX_BYTES);
    byte[] out = bytes;
    int at = length;
    long raw = (value << 1) ^ (value >> 63);
    for (; raw >>> 7 != 0; raw >>>= 7) {
      out[at++] = (byte) (raw | 0x80);
    }
    out[at] = (byte) raw;
    length = at + 1;
    return this;
  }

  public VarintWriter put(boolean value) {
    makeRoom(1);
    bytes[length++] = (byte) (value ? 1 : 0);
    return this;
  }

  /** The first {@code count} values, as an Avro array. */
  public VarintWriter putArray(long[] values, int count) {
    if (count > 0) {
      put(count);
      makeRoom(count * VarintCodec.MAX_BYTES);
      byte[] out = bytes;
      int at = length;
      for (int i = 0; i < count; i++) {
        at = VarintCodec.put(out, at, values[i]);
      }
      length = at;
    }
    return put(0);
  }

  /** The length, then the bytes: an Avro string if they are UTF-8. */
  public VarintWriter putBytes(byte[] value, int count) {
    return put(count).putRaw(value, count);
  }

  public VarintWriter putText(String text) {
    byte[] utf8 = text.getBytes(StandardCharsets.UTF_8);
    return putBytes(utf8, utf8.length);
  }

  /** The bytes alone, with no length. */
  public VarintWriter putRaw(byte[] value, int count) {
    makeRoom(count);
    System.arraycopy(value, 0, bytes, length, count);
    length += count;
    return this;
  }

  public VarintWriter putBytes(VarintWriter value) {
    return putBytes(value.bytes, value.length);
  }

  private void makeRoom(int count) {
    if (length + count > bytes.length) {
      bytes = Arrays.copyOf(bytes, 2 * (length + count));
    }
  }

  public VarintWriter clear() {
    length = 0;
    return this;
  }

  public int length() {
    return length;
  }

  /** The buffer itself, of which {@link #length} bytes are in use. */
  public byte[] bytes() {
    return bytes;
  }

  public byte[] toArray() {
    return Arrays.copyOf(bytes, length);
  }
}
