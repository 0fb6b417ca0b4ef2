package io.ticks.schemas.internal.registry;

import io.ticks.schemas.ForeignRecordException;
import java.nio.ByteBuffer;

/** Confluent's wire format: a zero byte, the schema's id in four big-endian bytes, Avro binary. */
final class Frames {
  private static final byte MAGIC = 0;
  private static final int HEADER_BYTES = 5;

  private Frames() {}

  static byte[] of(int id, ByteBuffer body) {
    int length = body.remaining();
    byte[] value = new byte[HEADER_BYTES + length];
    ByteBuffer.wrap(value).put(MAGIC).putInt(id);
    System.arraycopy(
        body.array(), body.arrayOffset() + body.position(), value, HEADER_BYTES, length);
    return value;
  }

  static int schemaId(byte[] value) {
    if (value.length < HEADER_BYTES || value[0] != MAGIC) {
      throw new ForeignRecordException("the value does not begin with a zero byte and a schema id");
    }
    int id = ByteBuffer.wrap(value).getInt(1);
    if (id < 0) {
      throw new ForeignRecordException("the schema id " + id + " is negative");
    }
    return id;
  }

  static ByteBuffer body(byte[] value) {
    return ByteBuffer.wrap(value, HEADER_BYTES, value.length - HEADER_BYTES);
  }
}
