package io.ticks.coincidence.task;

import io.ticks.schemas.AppStart;
import io.ticks.schemas.IntakeRecord;
import io.ticks.schemas.Observation;
import io.ticks.schemas.ObservationTelescope;
import io.ticks.schemas.Pointing;
import io.ticks.schemas.TypeMinimum;
import io.ticks.schemas.internal.StoredDefaults;
import io.ticks.schemas.internal.binary.AvroBinary;
import io.ticks.schemas.internal.codec.LogEntry;
import io.ticks.schemas.internal.registry.IdHeader;
import io.ticks.schemas.internal.registry.WireFormat;
import io.ticks.schemas.model.ForeignRecordException;
import java.nio.ByteBuffer;
import java.util.IdentityHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericData;
import org.apache.avro.generic.GenericDatumReader;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.jspecify.annotations.Nullable;

/** Decodes the input topics' records. One that makes no sense is reported and skipped. */
final class InputRecords {
  private static final int MAX_STEERING_BYTES = 512 << 10;

  private static final Map<String, Supplier<Object>> CLASSES =
      Map.of(
          "AppStart",
          AppStart::new,
          "Pointing",
          Pointing::new,
          "Observation",
          Observation::new,
          "ObservationTelescope",
          ObservationTelescope::new,
          "TypeMinimum",
          TypeMinimum::new);

  /** Reads a record without asking Avro to find, and trust, its class. */
  private final GenericData model =
      new GenericData() {
        @Override
        public Object newRecord(Object old, Schema schema) {
          return Objects.requireNonNull(CLASSES.get(schema.getName())).get();
        }
      }.setFastReaderEnabled(false);

  private final IdentityHashMap<Schema, Schema> stored = new IdentityHashMap<>();
  private final WireFormat wire;
  private final Consumer<String> skipped;

  InputRecords(WireFormat wire, Consumer<String> skipped) {
    this.wire = wire;
    this.skipped = skipped;
  }

  @Nullable LogEntry ofLog(ConsumerRecord<byte[], byte[]> record) {
    try {
      return LogEntry.read(unframe(record, IntakeRecord.getClassSchema()));
    } catch (ForeignRecordException e) {
      skip(record, e);
      return null;
    }
  }

  /** {@code use} may refuse the value too. */
  <T> void take(ConsumerRecord<byte[], byte[]> record, Schema schema, Consumer<T> use) {
    try {
      ByteBuffer avro = unframe(record, stored.computeIfAbsent(schema, StoredDefaults::of));
      if (avro.remaining() > MAX_STEERING_BYTES) {
        throw new ForeignRecordException("it is larger than 512 KiB");
      }
      use.accept(AvroBinary.read(new GenericDatumReader<T>(schema, schema, model), avro));
    } catch (ForeignRecordException | IllegalArgumentException e) {
      skip(record, e);
    }
  }

  ByteBuffer unframe(ConsumerRecord<byte[], byte[]> record, Schema schema) {
    if (record.value() == null) {
      throw new ForeignRecordException("it has no value");
    }
    return wire.unframe(
        record.topic(), schema, IdHeader.VALUE.framed(record.headers(), record.value()));
  }

  private void skip(ConsumerRecord<byte[], byte[]> record, RuntimeException cause) {
    skipped.accept(
        "The app skipped the record at offset "
            + record.offset()
            + " of "
            + record.topic()
            + ": "
            + cause.getMessage());
  }
}
