package io.ticks.connector;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Arrays;
import java.util.List;
import org.agrona.collections.IntArrayList;
import org.agrona.collections.LongArrayList;
import org.apache.avro.io.BinaryData;

/**
 * Avro binary in a buffer that is used again for each record. Unlike Avro's encoders it has no
 * stream behind it, and makes room once for a whole column.
 */
final class AvroOutput {
  private static final int MAX_INT_BYTES = 5;
  private static final int MAX_LONG_BYTES = 10;

  private byte[] bytes = new byte[4096];
  private int length;

  byte[] bytes() {
    return bytes;
  }

  int length() {
    return length;
  }

  void clear() {
    length = 0;
  }

  void writeBoolean(boolean value) {
    reserve(1)[length++] = (byte) (value ? 1 : 0);
  }

  void writeInt(int value) {
    length += BinaryData.encodeInt(value, reserve(MAX_INT_BYTES), length);
  }

  void writeLong(long value) {
    length += BinaryData.encodeLong(value, reserve(MAX_LONG_BYTES), length);
  }

  void writeFloat(float value) {
    length += BinaryData.encodeFloat(value, reserve(Float.BYTES), length);
  }

  void writeDouble(double value) {
    length += BinaryData.encodeDouble(value, reserve(Double.BYTES), length);
  }

  void writeString(String value) {
    writeBytes(value.getBytes(UTF_8));
  }

  void writeBytes(byte[] value) {
    writeInt(value.length);
    writeRaw(value);
  }

  void writeRaw(byte[] value) {
    System.arraycopy(value, 0, reserve(value.length), length, value.length);
    length += value.length;
  }

  /** The items alone, with no count. */
  void writeInts(IntArrayList items) {
    int size = items.size();
    byte[] out = reserve(size * MAX_INT_BYTES);
    int end = length;
    for (int i = 0; i < size; i++) {
      end += BinaryData.encodeInt(items.getInt(i), out, end);
    }
    length = end;
  }

  /** The items alone, with no count. */
  void writeLongs(LongArrayList items) {
    int size = items.size();
    byte[] out = reserve(size * MAX_LONG_BYTES);
    int end = length;
    for (int i = 0; i < size; i++) {
      long item = items.getLong(i);
      // The two encodings agree where both apply, and the shorter is small enough to be inlined.
      end +=
          item == (int) item
              ? BinaryData.encodeInt((int) item, out, end)
              : BinaryData.encodeLong(item, out, end);
    }
    length = end;
  }

  /** The items alone, with no count. The list must have fast access by index. */
  void writeBooleans(List<?> items) {
    int size = items.size();
    byte[] out = reserve(size);
    int start = length;
    for (int i = 0; i < size; i++) {
      out[start + i] = (byte) ((Boolean) items.get(i) ? 1 : 0);
    }
    length = start + size;
  }

  private byte[] reserve(int count) {
    if (bytes.length - length < count) {
      bytes = Arrays.copyOf(bytes, Math.max(2 * bytes.length, length + count));
    }
    return bytes;
  }
}
