package io.ticks.coincidence.internal;

import io.ticks.schemas.internal.Varint;
import java.util.Arrays;

/** A growing buffer of numbers in Avro's binary encoding, which packets and state use as well. */
public final class Varints {

  private byte[] bytes = new byte[256];
  private int length;

  public Varints put(long value) {
    if (length + Varint.MAX_BYTES > bytes.length) {
      bytes = Arrays.copyOf(bytes, 2 * bytes.length);
    }
    length = Varint.put(bytes, length, value);
    return this;
  }

  /** An Avro boolean is the byte 0 or 1, which is how 0 and -1 are encoded. */
  public Varints put(boolean value) {
    return put(value ? -1 : 0);
  }

  /** The length, then the bytes: an Avro string if they are UTF-8. */
  public Varints putBytes(byte[] value, int count) {
    put(count);
    if (length + count > bytes.length) {
      bytes = Arrays.copyOf(bytes, 2 * (length + count));
    }
    System.arraycopy(value, 0, bytes, length, count);
    length += count;
    return this;
  }

  public Varints putBytes(Varints value) {
    return putBytes(value.bytes, value.length);
  }

  public Varints clear() {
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

  byte[] toArray() {
    return Arrays.copyOf(bytes, length);
  }
}
