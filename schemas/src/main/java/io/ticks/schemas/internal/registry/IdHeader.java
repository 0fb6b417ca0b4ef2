package io.ticks.schemas.internal.registry;

import io.ticks.schemas.model.ForeignRecordException;
import java.nio.ByteBuffer;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.Headers;
import org.jspecify.annotations.Nullable;

/** The record header in which a writer may put the bytes that otherwise precede the Avro binary. */
public enum IdHeader {
  KEY("__key_schema_id"),
  VALUE("__value_schema_id");

  private final String header;

  IdHeader(String header) {
    this.header = header;
  }

  /**
   * The data with its schema id in front, wherever the writer put it.
   *
   * @throws ForeignRecordException if the header holds anything but a schema id
   */
  public byte[] framed(@Nullable Headers headers, byte[] data) {
    Header found = headers == null ? null : headers.lastHeader(header);
    byte[] id = found == null ? null : found.value();
    if (id == null) {
      return data;
    }
    if (Frames.idLength(id) != id.length) {
      throw new ForeignRecordException("the header " + header + " is not a schema id");
    }
    return ByteBuffer.allocate(id.length + data.length).put(id).put(data).array();
  }

  /** Stream jobs pass their input's headers on, and readers would trust this one over our frame. */
  public void removeFrom(@Nullable Headers headers) {
    if (headers != null && headers.lastHeader(header) != null) {
      headers.remove(header);
    }
  }
}
