package io.ticks.connector;

import io.ticks.connector.internal.TriggerColumns;
import io.ticks.protocol.TriggerClass;
import io.ticks.schemas.Trigger;
import io.ticks.schemas.TriggerBatch;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import org.agrona.collections.IntArrayList;
import org.agrona.collections.LongArrayList;
import org.apache.kafka.connect.data.Schema;
import org.apache.kafka.connect.data.Struct;

/** Makes Connect structs of a segment's triggers, in either form. Values are in schema order. */
final class TriggerStructs {
  /** Keeps a batch far below Kafka's usual limit of 1 MiB, in JSON too. */
  private static final int MAX_BATCH_TRIGGERS = 8192;

  private static final long NANOS_PER_SECOND = 1_000_000_000L;
  private static final Schema TRIGGER = ConnectSchemas.of(Trigger.getClassSchema());
  private static final Schema BATCH = ConnectSchemas.of(TriggerBatch.getClassSchema());
  private static final List<String> CLASS_NAMES =
      Arrays.stream(TriggerClass.values()).map(TriggerClass::label).toList();

  private TriggerStructs() {}

  static void singly(
      Integer telescopeId,
      Long session,
      long firstSequence,
      TriggerColumns triggers,
      Consumer<Struct> out) {
    for (int i = 0; i < triggers.size(); i++) {
      long stamp = triggers.taiNanos(i);
      out.accept(
          Structs.of(
              TRIGGER,
              telescopeId,
              stamp / NANOS_PER_SECOND,
              (int) (stamp % NANOS_PER_SECOND),
              triggers.timeValid(i),
              triggers.busy(i),
              triggers.readoutCounter(i),
              triggers.busyCounter(i),
              triggers.ppsCounter(i),
              triggers.clockCounter(i),
              triggers.bunchCounter(i),
              triggers.spi(i),
              TriggerClass.of(triggers.spi(i)).label(),
              triggers.secondUncertain(i),
              session,
              firstSequence + i));
    }
  }

  static void batched(
      Integer telescopeId,
      Long session,
      long firstSequence,
      TriggerColumns triggers,
      Consumer<Struct> out) {
    for (int from = 0; from < triggers.size(); ) {
      int to = endOfBatch(triggers, from);
      out.accept(batch(telescopeId, session, firstSequence + from, triggers, from, to - from));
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

  private static Struct batch(
      Integer telescopeId,
      Long session,
      long sequence,
      TriggerColumns triggers,
      int from,
      int size) {
    long second = triggers.taiNanos(from) / NANOS_PER_SECOND;
    // Struct.put checks each element of a list, which would cost more than all else that the
    // connector does, so the lists are filled after they have been put.
    IntArrayList nanoseconds = intList(size);
    List<Boolean> busy = new ArrayList<>(size);
    LongArrayList readoutCounters = longList(size);
    LongArrayList busyCounters = longList(size);
    IntArrayList clockCounters = intList(size);
    LongArrayList bunchCounters = longList(size);
    IntArrayList spi = intList(size);
    IntArrayList classes = intList(size);
    Struct batch =
        Structs.of(
            BATCH,
            telescopeId,
            session,
            sequence,
            second,
            triggers.ppsCounter(from),
            triggers.timeValid(from),
            triggers.secondUncertain(from),
            nanoseconds,
            busy,
            readoutCounters,
            busyCounters,
            clockCounters,
            bunchCounters,
            spi,
            classes,
            CLASS_NAMES);
    for (int i = from; i < from + size; i++) {
      nanoseconds.addInt((int) (triggers.taiNanos(i) - second * NANOS_PER_SECOND));
      busy.add(triggers.busy(i));
      readoutCounters.addLong(triggers.readoutCounter(i));
      busyCounters.addLong(triggers.busyCounter(i));
      clockCounters.addInt(triggers.clockCounter(i));
      bunchCounters.addLong(triggers.bunchCounter(i));
      spi.addInt(triggers.spi(i));
      classes.addInt(indexOf(TriggerClass.of(triggers.spi(i))));
    }
    return batch;
  }

  @SuppressWarnings("EnumOrdinal") // Each batch carries the names in the same order.
  private static int indexOf(TriggerClass triggerClass) {
    return triggerClass.ordinal();
  }

  private static IntArrayList intList(int capacity) {
    return new IntArrayList(capacity, IntArrayList.DEFAULT_NULL_VALUE);
  }

  private static LongArrayList longList(int capacity) {
    return new LongArrayList(capacity, LongArrayList.DEFAULT_NULL_VALUE);
  }
}
