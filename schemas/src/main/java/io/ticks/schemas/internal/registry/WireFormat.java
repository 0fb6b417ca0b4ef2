package io.ticks.schemas.internal.registry;

import io.ticks.schemas.model.ForeignRecordException;
import java.nio.ByteBuffer;
import org.apache.avro.Schema;

/**
 * Puts Avro binary into Confluent's wire format and takes it out again, for code that encodes its
 * own records. Implementations are thread-safe, and wait out a registry outage.
 */
public interface WireFormat extends AutoCloseable {
  /** The record value for the first {@code length} bytes of {@code body}. */
  byte[] frame(String topic, Schema schema, byte[] body, int length);

  /**
   * A record value's Avro binary, laid out as {@code reader} whichever compatible schema wrote it.
   * The buffer is backed by an array, usually {@code value} itself.
   *
   * @throws ForeignRecordException if the value is not a record that {@code reader} can read
   */
  ByteBuffer unframe(String topic, Schema reader, byte[] value);

  /** Ends any wait for the registry. */
  @Override
  void close();
}
