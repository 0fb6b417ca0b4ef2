package io.ticks.connector;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.ticks.schemas.internal.Varint;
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
    writeLong(value);
  }

  void writeLong(long value) {
    length = Varint.put(reserve(Varint.MAX_BYTES), length, value);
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
    byte[] out = reserve(size * Varint.MAX_BYTES);
    int end = length;
    for (int i = 0; i < size; i++) {
      end = Varint.put(out, end, items.getInt(i));
    }
    length = end;
  }

  /** The items alone, with no count. */
  void writeLongs(LongArrayList items) {
    int size = items.size();
    byte[] out = reserve(size * Varint.MAX_BYTES);
    int end = length;
    for (int i = 0; i < size; i++) {
      end = Varint.put(out, end, items.getLong(i));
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
