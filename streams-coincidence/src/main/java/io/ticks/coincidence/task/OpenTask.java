package io.ticks.coincidence.task;

import io.ticks.coincidence.model.AppSettings;
import io.ticks.coincidence.watch.Activity;
import io.ticks.engine.ResumableEngine;
import io.ticks.engine.model.IncidentReports;
import io.ticks.schemas.internal.codec.LogEntry;
import io.ticks.schemas.internal.registry.UnskippingWireFormat;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.errors.TimeoutException;
import org.apache.kafka.common.record.TimestampType;
import org.apache.kafka.streams.processor.Cancellable;
import org.apache.kafka.streams.processor.PunctuationType;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.state.KeyValueStore;

/**
 * Gives the log to the engine, record by record. Each record's results, the {@link Mark} after it
 * and any {@link StoredState} are written before the next, so they fall into one transaction.
 */
final class OpenTask {
  private static final Duration LOOK = Duration.ofMillis(200);
  private static final long IDLE_MILLIS = 1000;
  private static final Duration IDLE_PATIENCE = Duration.ofSeconds(2);

  private final Wiring wiring;
  private final ProcessorContext<Destination, byte[]> context;
  private final KeyValueStore<String, byte[]> store;
  private final SideReader reader;
  private final Publisher publisher;
  private final IncidentReports reports;
  private final InputRecords records;
  private final InputRecords quietly;
  private final Unpublished unpublished;
  private final ResumableEngine engine;
  private final Steering steering;
  private final CommitPace pace = new CommitPace();
  private final Cancellable looks;
  private Mark mark;
  private boolean begun;
  private long activeMillis = Activity.nowMillis();

  OpenTask(Wiring wiring, ProcessorContext<Destination, byte[]> context, SideReader reader) {
    this.wiring = wiring;
    this.context = context;
    this.reader = reader;
    AppSettings settings = wiring.settings();
    store = context.getStateStore(AppSettings.STORE);
    publisher = new Publisher(context, settings, wiring.wire(), wiring.metrics());
    reports = new IncidentReports(publisher::incident);
    records = new InputRecords(wiring.wire(), this::skipped);
    quietly = new InputRecords(wiring.wire(), reportedWhenTaken -> {});
    byte[] stored = store.get(Mark.KEY);
    mark = stored == null ? Mark.FIRST : Mark.read(stored);
    unpublished = new Unpublished(publisher);
    if (mark.nextOffset() != Mark.NONE && mark.nextOffset() < mark.rebuild().untilOffset()) {
      unpublished.learn(settings.results(), mark.rebuild().sinceMillis(), reader, records);
    }
    StoredState snapshot = StoredState.read(store);
    engine =
        new ResumableEngine(
            settings.engine(), unpublished, snapshot == null ? null : snapshot.engine());
    steering = new Steering(settings.topics(), reader, records, engine);
    if (snapshot != null) {
      steering.pointingOffset = snapshot.pointingOffset();
      steering.observationOffset = snapshot.observationOffset();
      catchUp(snapshot.logOffset());
    }
    engine.goLive();
    looks = context.schedule(LOOK, PunctuationType.WALL_CLOCK_TIME, now -> look());
    wiring.activity().engineOpened();
  }

  private void skipped(String message) {
    wiring.metrics().skippedRecords.increment();
    reports.add("rejected", 0, 0, message);
  }

  /** Brings the engine from its snapshot to the mark. */
  private void catchUp(long fromOffset) {
    if (fromOffset == mark.nextOffset()) {
      return;
    }
    long end = logEnd();
    long[] reached = {fromOffset};
    if (reader.start(steering.log) <= fromOffset) {

      reader.read(
          steering.log,
          fromOffset,
          Math.min(end, mark.nextOffset()),
          record -> {
            if (mark.covers(record.offset(), record.timestamp())) {
              LogEntry entry = quietly.ofLog(record);
              if (entry != null) {
                engine.replay(entry, record.timestamp());
              }
              reached[0] = record.offset() + 1;
            }
          });
    }
    if (reached[0] != mark.nextOffset()) {
      // What is open in the engine now may have been published since.
      engine.finish();
      reports.add(
          "input_lost",
          0,
          0,
          "%s no longer has the records from offset %d up to %d, which the app had read but not wholly decided. The last coincidences of that time are lost, and cameras keep all there."
              .formatted(steering.log, reached[0], mark.nextOffset()));
    }
  }

  void take(Record<byte[], byte[]> streamed) {
    long offset = context.recordMetadata().orElseThrow().offset();
    long timestamp = streamed.timestamp();
    activeMillis = Activity.nowMillis();
    if (!begun) {
      begin(offset, timestamp);
    }
    if (mark.covers(offset, timestamp)) {
      return;
    }
    steering.readFor(offset, timestamp);
    LogEntry entry =
        records.ofLog(
            new ConsumerRecord<>(
                steering.log.topic(),
                0,
                offset,
                timestamp,
                TimestampType.NO_TIMESTAMP_TYPE,
                0,
                0,
                streamed.key(),
                streamed.value(),
                streamed.headers(),
                Optional.empty()));
    if (entry != null) {
      entry.segments().forEach(segment -> wiring.metrics().triggers.add(segment.triggers()));
      if (engine.take(offset, entry, timestamp)) {
        wiring.activity().took(offset, timestamp);
      }
    }
    // Catching up reads every record up to the mark, so it must not span any that were passed
    // over.
    boolean followsOn = offset == mark.nextOffset();
    mark = mark.after(offset, timestamp);
    if (mark.nextOffset() >= mark.rebuild().untilOffset()) {
      unpublished.forget();
    }
    save(!followsOn);
    if (publisher.hasUncommitted()
        && wiring.settings().pacesCommits()
        && pace.isDue(timestamp, System.currentTimeMillis())) {
      commit();
    }
  }

  /** Takes note of where Streams has begun to read. */
  private void begin(long offset, long timestamp) {
    begun = true;
    requireTheLogsRegistry(offset);
    new OffsetChecks(steering.log, reader, reports).compare(mark, offset, timestamp);
    steering.readAll(SideReader.PATIENCE);
    boolean beside = !wiring.settings().results().equals(wiring.settings().topics());
    engine
        .start(wiring.startMillis(), Math.max(offset, mark.nextOffset()), steering.logEnd(), beside)
        .ifPresent(publisher::start);
  }

  /**
   * A wrong registry shows only after several records. Those are decoded ahead, so that it stops
   * the app before a result has gone out under a schema id that no consumer knows.
   */
  private void requireTheLogsRegistry(long offset) {
    long wanted = offset + UnskippingWireFormat.MAX_READ_BY_SHAPE + 1;
    long next = offset;
    // The log grows while the first of them waits for its schema.
    for (long end = offset + 1; next < end; end = Math.min(wanted, logEnd())) {
      reader.read(steering.log, next, end, quietly::ofLog);
      next = end;
    }
  }

  private long logEnd() {
    return reader.ends(List.of(steering.log), SideReader.PATIENCE).getOrDefault(steering.log, 0L);
  }

  /** Lets time pass while the log has no record, and decides the rest if the input has ended. */
  private void look() {
    boolean ended = wiring.activity().hasInputEnded() && !wiring.activity().hasFinished();
    if (ended || Activity.nowMillis() - activeMillis >= IDLE_MILLIS) {
      try {
        steering.readAll(IDLE_PATIENCE);
        if (Math.max(mark.nextOffset(), reader.start(steering.log)) >= steering.logEnd()) {
          if (ended) {
            engine.finish();
            wiring.activity().finished();
          } else {
            engine.idle(IDLE_MILLIS);
          }
        }
      } catch (TimeoutException brokerIsAway) {
        // That time does not count as waiting for a connector.
      }
      activeMillis = Activity.nowMillis();
      if (engine.isSnapshotDue() || !reports.isEmpty()) {
        save(false);
        commit();
      }
    }
    wiring.metrics().engine(engine.clockMillis(), engine.openTriggers());
  }

  private void save(boolean withSnapshot) {
    reports.flush(System.currentTimeMillis(), false);
    store.put(Mark.KEY, mark.bytes());
    if (withSnapshot || engine.isSnapshotDue()) {
      new StoredState(
              mark.nextOffset(),
              steering.pointingOffset,
              steering.observationOffset,
              engine.snapshot())
          .write(store);
    }
  }

  private void commit() {
    publisher.committing();
    context.commit();
  }

  void close() {
    // Streams would go on calling it, with the state that was given up.
    looks.cancel();
    reader.close();
    wiring.activity().engineClosed();
    wiring.metrics().engineClosed();
  }
}
