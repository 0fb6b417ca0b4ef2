package io.ticks.client;

import io.ticks.schemas.CoincidenceBatch;
import io.ticks.schemas.IntakeRecord;
import io.ticks.schemas.TicksSerde;
import io.ticks.schemas.Verdict;
import io.ticks.schemas.VerdictBatch;
import io.ticks.schemas.internal.codec.CameraVerdict;
import io.ticks.schemas.internal.codec.CoincidenceColumns;
import io.ticks.schemas.internal.codec.LogEntry;
import io.ticks.schemas.internal.registry.IdHeader;
import io.ticks.schemas.internal.registry.UnskippingWireFormat;
import io.ticks.schemas.internal.registry.WireFormat;
import io.ticks.schemas.internal.registry.WireFormats;
import io.ticks.schemas.model.ForeignRecordException;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import org.apache.avro.Schema;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.jspecify.annotations.Nullable;

/** Turns Kafka's records into readings. It reports and skips, whole, one that is not ours. */
final class RecordDecoder implements AutoCloseable {
  private final Map<String, Class<? extends SpecificRecord>> types;
  private final Map<String, TicksSerde<?>> serdes = new HashMap<>();
  private final Consumer<String> warnings;
  private volatile WireFormat wireFormat;
  private long foreign;
  private @Nullable String unreadable;

  RecordDecoder(
      Cluster cluster,
      Map<String, Class<? extends SpecificRecord>> types,
      Consumer<String> warnings) {
    this.types = Map.copyOf(types);
    this.warnings = warnings;
    types.forEach((topic, type) -> serdes.put(topic, TicksSerde.of(type, cluster.clientConfig())));
    wireFormat = WireFormats.create(cluster.clientConfig());
  }

  Set<String> topics() {
    return types.keySet();
  }

  void neverSkipOurs(Duration patience) {
    wireFormat = new UnskippingWireFormat(wireFormat, patience, warnings);
  }

  /** Passes on what a record holds, less the triggers that are among those {@code seen}. */
  void decode(ConsumerRecord<byte[], byte[]> record, SeenTriggers seen, Consumer<Reading> sink) {
    List<? extends Reading> readings;
    try {
      readings = readings(record);
    } catch (ForeignRecordException e) {
      skip(record, e);
      return;
    }
    for (Reading reading : readings) {
      if (!(reading instanceof LoggedSegment segment) || seen.sift(segment)) {
        sink.accept(reading);
      }
    }
  }

  /** All that a record holds. It throws {@link ForeignRecordException} if it is not ours. */
  List<? extends Reading> readings(ConsumerRecord<byte[], byte[]> record) {
    Class<?> type = types.get(record.topic());
    long offset = record.offset();
    long millis = record.timestamp();
    if (record.value() == null) {
      return List.of();
    } else if (type == IntakeRecord.class) {
      LogEntry entry = LogEntry.read(body(record, IntakeRecord.getClassSchema()));
      return entry.segments().stream()
          .map(s -> new LoggedSegment(entry, s, offset, millis))
          .toList();
    } else if (type == VerdictBatch.class) {
      return CameraVerdict.readBatch(body(record, VerdictBatch.getClassSchema())).stream()
          .map(verdict -> new Reading.OfVerdict(verdict, offset, millis))
          .toList();
    } else if (type == Verdict.class) {
      CameraVerdict verdict = CameraVerdict.read(body(record, Verdict.getClassSchema()));
      return List.of(new Reading.OfVerdict(verdict, offset, millis));
    } else if (type == CoincidenceBatch.class) {
      var batch = CoincidenceColumns.read(body(record, CoincidenceBatch.getClassSchema()));
      return List.of(new Reading.OfCoincidences(batch, offset, millis));
    }
    TicksSerde<?> serde = Objects.requireNonNull(serdes.get(record.topic()));
    SpecificRecord value =
        serde.deserializer().deserialize(record.topic(), record.headers(), record.value());
    return List.of(new Reading.OfRecord(value, offset, millis));
  }

  private ByteBuffer body(ConsumerRecord<byte[], byte[]> record, Schema schema) {
    byte[] value = IdHeader.VALUE.framed(record.headers(), record.value());
    return wireFormat.unframe(record.topic(), schema, value);
  }

  /** Takes note of a record that cannot be decoded, with no warning. */
  void note(ForeignRecordException e) {
    String why = String.valueOf(e.getMessage());
    if (why.contains("schema ") && !why.contains("zero byte")) {
      unreadable = why;
    }
  }

  private void skip(ConsumerRecord<?, ?> record, ForeignRecordException e) {
    note(e);
    // Only the 1st, 2nd, 4th, 8th and so on, so that a topic full of them cannot flood the screen.
    if (Long.bitCount(++foreign) == 1) {
      warnings.accept(
          "skipped offset %d of %s-%d (%d so far): %s"
              .formatted(
                  record.offset(), record.topic(), record.partition(), foreign, e.getMessage()));
    }
  }

  /** Why a record was skipped that may be ours, since the registry lacks or mistakes its schema. */
  Optional<String> unreadable() {
    return Optional.ofNullable(unreadable);
  }

  /** Makes a read that is waiting for the registry fail. Any thread may call it. */
  @Override
  public void close() {
    serdes.values().forEach(TicksSerde::close);
    wireFormat.close();
  }
}
