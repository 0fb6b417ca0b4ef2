package io.ticks.schemas.internal.registry;

import io.ticks.schemas.model.ForeignRecordException;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.Optional;
import java.util.function.Consumer;
import org.apache.avro.Schema;
import org.apache.kafka.common.errors.InterruptException;

/**
 * A wire format for readers that commit what they skip. A record that is ours by its bytes is never
 * called foreign. If the registry does not know its schema, it is asked again for a while. A few
 * such records are then read by their shape, and more stop the reader.
 */
public final class UnskippingWireFormat implements WireFormat {
  public static final int MAX_READ_BY_SHAPE = 10;

  private static final long FORGIVE_AFTER_NANOS = Duration.ofMinutes(10).toNanos();
  private static final long RETRY_MILLIS = 200;

  private final WireFormat wire;
  private final Duration patience;
  private final Consumer<String> warnings;
  private final BoundedCache<Schema, RecordShapes> shapes = new BoundedCache<>();
  private int readByShape;
  private long lastByShapeNanos;
  private volatile boolean closed;

  /** It waits for {@code patience} at the first such record, and again before it stops. */
  public UnskippingWireFormat(WireFormat wire, Duration patience, Consumer<String> warnings) {
    this.wire = wire;
    this.patience = patience;
    this.warnings = warnings;
  }

  @Override
  public byte[] frame(String topic, Schema schema, byte[] body, int length) {
    return wire.frame(topic, schema, body, length);
  }

  /**
   * {@inheritDoc}
   *
   * @throws RegistryException if the registry is not the one that the records were written to
   */
  @Override
  public ByteBuffer unframe(String topic, Schema reader, byte[] value) {
    try {
      return wire.unframe(topic, reader, value);
    } catch (ForeignRecordException e) {
      ByteBuffer body = shapes.get(reader, RecordShapes::new).read(value).orElseThrow(() -> e);
      return unknown(topic, reader, value, e).orElse(body);
    }
  }

  private synchronized Optional<ByteBuffer> unknown(
      String topic, Schema reader, byte[] value, ForeignRecordException cause) {
    if (System.nanoTime() - lastByShapeNanos > FORGIVE_AFTER_NANOS) {
      readByShape = 0;
    }
    boolean last = readByShape == MAX_READ_BY_SHAPE;
    Optional<ByteBuffer> known =
        readByShape == 0 || last ? askAgain(topic, reader, value) : Optional.empty();
    if (known.isEmpty()) {
      String problem =
          "%s holds %s records, but %s. Check that %s names the registry that their producer uses"
              .formatted(topic, reader.getName(), cause.getMessage(), RegistryConfig.URL);
      if (last) {
        throw new RegistryException(problem + ", and start again. No record has been skipped.");
      } else if (readByShape++ == 0) {
        warnings.accept(problem + ".");
      }
      lastByShapeNanos = System.nanoTime();
    }
    return known;
  }

  private Optional<ByteBuffer> askAgain(String topic, Schema reader, byte[] value) {
    long deadlineNanos = System.nanoTime() + patience.toNanos();
    while (deadlineNanos - System.nanoTime() > 0) {
      if (closed) {
        throw new RegistryException("stopped while waiting for the schema registry");
      }
      try {
        Thread.sleep(RETRY_MILLIS);
        return Optional.of(wire.unframe(topic, reader, value));
      } catch (ForeignRecordException stillUnknown) {
        // A registry's node hears of a new schema a moment after the one that registered it.
      } catch (InterruptedException e) {
        throw new InterruptException(e);
      }
    }
    return Optional.empty();
  }

  @Override
  public void close() {
    closed = true;
    wire.close();
  }
}
