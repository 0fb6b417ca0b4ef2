package io.ticks.connector.internal.records;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.ticks.connector.internal.converter.ConnectSchemas;
import io.ticks.connector.internal.converter.EncodedStruct;
import io.ticks.intake.model.TriggerColumns;
import io.ticks.protocol.TriggerClass;
import io.ticks.schemas.Trigger;
import io.ticks.schemas.TriggerBatch;
import io.ticks.schemas.internal.binary.VarintWriter;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import org.apache.kafka.connect.data.Schema;
import org.apache.kafka.connect.data.Struct;

/** Makes Connect structs of a segment's triggers, in either form. Values are in schema order. */
final class TriggerStructs {
  /** Keeps a batch far below Kafka's usual limit of 1 MiB, in JSON too. */
  private static final int MAX_BATCH_TRIGGERS = 8192;

  private static final long NANOS_PER_SECOND = 1_000_000_000L;
  private static final Schema TRIGGER = ConnectSchemas.of(Trigger.getClassSchema());
  private static final Schema BATCH = ConnectSchemas.of(TriggerBatch.getClassSchema());
  private static final List<byte[]> CLASS_NAMES =
      Arrays.stream(TriggerClass.values()).map(type -> type.label().getBytes(UTF_8)).toList();

  private final VarintWriter avro = new VarintWriter();
  private final long[][] columns = new long[8][MAX_BATCH_TRIGGERS];

  private final byte[] receiver;

  TriggerStructs(String receiver) {
    this.receiver = receiver.getBytes(UTF_8);
  }

  void singly(
      int telescopeId,
      long session,
      long firstSequence,
      TriggerColumns triggers,
      Consumer<Struct> out) {
    for (int i = 0; i < triggers.size(); i++) {
      long stamp = triggers.taiNanos(i);
      byte[] className = CLASS_NAMES.get(classIndex(triggers.triggerClass(i)));
      avro.clear()
          .put(telescopeId)
          .put(stamp / NANOS_PER_SECOND)
          .put(stamp % NANOS_PER_SECOND)
          .put(triggers.timeValid(i))
          .put(triggers.busy(i))
          .put(triggers.readoutCounter(i))
          .put(triggers.busyCounter(i))
          .put(triggers.ppsCounter(i))
          .put(triggers.clockCounter(i))
          .put(triggers.bunchCounter(i))
          .put(triggers.spi(i))
          .putBytes(className, className.length)
          .put(triggers.secondUncertain(i))
          .put(session)
          .put(firstSequence + i)
          .putBytes(receiver, receiver.length);
      out.accept(new EncodedStruct(TRIGGER, avro.toArray()));
    }
  }

  void batched(
      int telescopeId,
      long session,
      long firstSequence,
      TriggerColumns triggers,
      Consumer<Struct> out) {
    for (int from = 0; from < triggers.size(); ) {
      int to = endOfBatch(triggers, from);
      long second = triggers.taiNanos(from) / NANOS_PER_SECOND;
      avro.clear()
          .put(telescopeId)
          .put(session)
          .put(firstSequence + from)
          .put(second)
          .put(triggers.ppsCounter(from))
          .put(triggers.timeValid(from))
          .put(triggers.secondUncertain(from));
      putColumns(triggers, from, to, second * NANOS_PER_SECOND);
      avro.put(CLASS_NAMES.size());
      CLASS_NAMES.forEach(name -> avro.putBytes(name, name.length));
      out.accept(
          new EncodedStruct(BATCH, avro.put(0).putBytes(receiver, receiver.length).toArray()));
      from = to;
    }
  }

  /** A batch ends where one of the values that its triggers share changes. */
  private static int endOfBatch(TriggerColumns triggers, int from) {
    long secondStart = triggers.taiNanos(from) / NANOS_PER_SECOND * NANOS_PER_SECOND;
    int limit = Math.min(triggers.size(), from + MAX_BATCH_TRIGGERS);
    int to = from + 1;
    while (to < limit
        && triggers.taiNanos(to) >= secondStart
        && triggers.taiNanos(to) < secondStart + NANOS_PER_SECOND
        && triggers.ppsCounter(to) == triggers.ppsCounter(from)
        && triggers.timeValid(to) == triggers.timeValid(from)
        && triggers.secondUncertain(to) == triggers.secondUncertain(from)) {
      to++;
    }
    return to;
  }

  private void putColumns(TriggerColumns triggers, int from, int to, long secondStartNanos) {
    for (int i = from, at = 0; i < to; i++, at++) {
      columns[0][at] = triggers.taiNanos(i) - secondStartNanos;
      columns[1][at] = triggers.busy(i) ? VarintWriter.TRUE : 0;
      columns[2][at] = triggers.readoutCounter(i);
      columns[3][at] = triggers.busyCounter(i);
      columns[4][at] = triggers.clockCounter(i);
      columns[5][at] = triggers.bunchCounter(i);
      columns[6][at] = triggers.spi(i);
      columns[7][at] = classIndex(triggers.triggerClass(i));
    }
    for (long[] column : columns) {
      avro.putArray(column, to - from);
    }
  }

  @SuppressWarnings("EnumOrdinal") // Each batch carries the names in the same order.
  private static int classIndex(TriggerClass type) {
    return type.ordinal();
  }
}
