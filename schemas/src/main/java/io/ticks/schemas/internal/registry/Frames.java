package io.ticks.schemas.internal.registry;

import io.ticks.schemas.model.ForeignRecordException;
import java.nio.ByteBuffer;
import java.util.UUID;

/**
 * Confluent's wire format: a zero byte, the schema's id in four big-endian bytes, Avro binary.
 * Other writers may begin with a one and the schema's GUID in sixteen bytes.
 */
final class Frames {
  private static final byte MAGIC = 0;
  private static final int HEADER_BYTES = 5;
  private static final byte GUID_MAGIC = 1;
  private static final int GUID_HEADER_BYTES = 17;

  private Frames() {}

  static byte[] of(int id, ByteBuffer body) {
    int length = body.remaining();
    byte[] value = new byte[HEADER_BYTES + length];
    ByteBuffer.wrap(value).put(MAGIC).putInt(id);
    System.arraycopy(
        body.array(), body.arrayOffset() + body.position(), value, HEADER_BYTES, length);
    return value;
  }

  static SchemaId schemaId(byte[] value) {
    int length = idLength(value);
    if (length < 0) {
      throw new ForeignRecordException("the value does not begin with a zero byte and a schema id");
    }
    ByteBuffer bytes = ByteBuffer.wrap(value);
    if (length == GUID_HEADER_BYTES) {
      return new SchemaId(0, new UUID(bytes.getLong(1), bytes.getLong(1 + Long.BYTES)));
    }
    int id = bytes.getInt(1);
    if (id < 0) {
      throw new ForeignRecordException("the schema id " + id + " is negative");
    }
    return new SchemaId(id, null);
  }

  /** How many bytes precede the Avro binary, or -1 if the value begins with no schema id. */
  static int idLength(byte[] value) {
    if (value.length >= HEADER_BYTES && value[0] == MAGIC) {
      return HEADER_BYTES;
    }
    return value.length >= GUID_HEADER_BYTES && value[0] == GUID_MAGIC ? GUID_HEADER_BYTES : -1;
  }

  /** For a value whose {@link #schemaId} has been read. */
  static ByteBuffer body(byte[] value) {
    int start = idLength(value);
    return ByteBuffer.wrap(value, start, value.length - start);
  }
}
