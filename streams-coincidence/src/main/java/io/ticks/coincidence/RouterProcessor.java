package io.ticks.coincidence;

import io.ticks.engine.Inputs;
import io.ticks.engine.model.IncidentReports;
import io.ticks.engine.model.UnusableRecordException;
import io.ticks.schemas.Observation;
import io.ticks.schemas.ObservationTelescope;
import io.ticks.schemas.Pointing;
import io.ticks.schemas.Progress;
import io.ticks.schemas.Topics;
import io.ticks.schemas.Trigger;
import io.ticks.schemas.TriggerBatch;
import io.ticks.schemas.TypeMinimum;
import io.ticks.schemas.internal.binary.AvroBinary;
import io.ticks.schemas.internal.registry.IdHeader;
import io.ticks.schemas.model.ForeignRecordException;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericData;
import org.apache.avro.generic.GenericDatumReader;
import org.apache.avro.io.DatumReader;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.streams.processor.api.Processor;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;

/** The first stage: it gives one partition of each input topic to {@link Inputs}. */
final class RouterProcessor implements Processor<byte[], byte[], Destination, byte[]> {
  static final String HOOK = "router-commit";

  /**
   * Streams reads the oldest timestamp first, so this puts pointings and observations ahead of any
   * backlog.
   */
  private static final long HEAD_START_MILLIS = Duration.ofDays(10_000).toMillis();

  private static final Duration MARK_INTERVAL = Duration.ofMillis(100);
  private static final Map<String, Supplier<Object>> RECORDS =
      Map.of(
          "Progress",
          Progress::new,
          "Pointing",
          Pointing::new,
          "Observation",
          Observation::new,
          "ObservationTelescope",
          ObservationTelescope::new,
          "TypeMinimum",
          TypeMinimum::new);

  private final Wiring wiring;
  private final Schedules schedules = new Schedules();
  private final DatumReader<Progress> progressReader = reader(Progress.getClassSchema());
  private final DatumReader<Pointing> pointingReader = reader(Pointing.getClassSchema());
  private final DatumReader<Observation> observationReader = reader(Observation.getClassSchema());
  private ProcessorContext<Destination, byte[]> context;
  private Inputs inputs;
  private IncidentReports reports;
  private CommitPace.Task pace;
  private ReadMark.Position triggers;
  private ReadMark.Position batches;
  private ReadMark.Position progress;
  private ReadMark.Position pointings;
  private ReadMark.Position observations;
  private ThreadTasks tasks;
  private ThreadTasks.RouterTask task;
  private boolean toldOfStart;

  RouterProcessor(Wiring wiring) {
    this.wiring = wiring;
  }

  /** The timestamp by which Streams orders an input record. */
  static long readingOrder(ConsumerRecord<?, ?> record, List<String> steeringTopics) {
    long headStart = steeringTopics.contains(record.topic()) ? HEAD_START_MILLIS : 0;
    return Math.max(0, record.timestamp() - headStart);
  }

  @Override
  public void init(ProcessorContext<Destination, byte[]> context) {
    this.context = context;
    AppSettings settings = wiring.settings();
    Topics topics = settings.topics();
    int index = context.taskId().partition();
    Publisher publisher = new Publisher(context, settings, wiring.wire(), wiring.metrics());
    List<PacketLink> links =
        IntStream.range(0, settings.slicePartitions())
            .mapToObj(
                to -> new PacketLink((packet, headers) -> publisher.packet(to, packet, headers)))
            .toList();
    inputs =
        new Inputs(
            settings.array(),
            settings.rule(),
            settings.slicePartitions(),
            index,
            (partition, packet) -> links.get(partition).add(packet));

    inputs.inputPartitions(wiring.ends().routers());
    reports = new IncidentReports(publisher::incident);
    triggers = new ReadMark.Position(topics.triggers(), index);
    batches = new ReadMark.Position(topics.triggerBatches(), index);
    progress = new ReadMark.Position(topics.progress(), index);
    pointings = new ReadMark.Position(topics.pointing(), index);
    observations = new ReadMark.Position(topics.observations(), index);

    ReadMark inputMark =
        new ReadMark(
            List.of(triggers, batches, progress),
            wiring.positions(),
            ends -> inputs.inputRead(ends.routers(), ends.wallMillis()));
    ReadMark pointingMark =
        new ReadMark(
            List.of(pointings, observations),
            wiring.positions(),
            ends -> pointingsRead(ends.wallMillis()));
    schedules.every(
        context,
        MARK_INTERVAL,
        nowMillis -> {
          InputEnds.Snapshot latest = wiring.ends().latest();
          if (latest != null) {
            inputMark.check(latest);
            if (index == 0) {
              pointingMark.check(latest);
            }
          }
        });
    pace = wiring.pace().join(context, schedules);
    task = new ThreadTasks.RouterTask(links, this::flush, CommitHook.contextOf(context));
    tasks = wiring.tasks().get();
    tasks.open(task);
    CommitHook.install(context, HOOK, tasks::beforeCommit);
  }

  private void flush() {
    pace.committing();
    inputs.flush();
    reports.flush(context.currentSystemTimeMs(), false);
    wiring.metrics().triggers.add(inputs.takeTriggerCount());
  }

  private void pointingsRead(long wallMillis) {
    if (!toldOfStart) {
      inputs.started(wiring.startMillis(), wiring.settings().rule().pointing());
      toldOfStart = true;
    }
    inputs.pointingsRead(wallMillis);
  }

  @Override
  public void process(Record<byte[], byte[]> carrier) {
    for (ConsumerRecord<byte[], byte[]> record : Bundle.in(carrier.headers()).records()) {
      take(record);
    }
    tasks.pass(task);
  }

  private void take(ConsumerRecord<byte[], byte[]> record) {
    String topic = record.topic();
    try {
      if (triggers.advance(topic, record.offset())) {
        pace.read(record.timestamp());
        ByteBuffer body = unframe(topic, Trigger.getClassSchema(), record);
        inputs.trigger(body.array(), body.arrayOffset() + body.position());
      } else if (batches.advance(topic, record.offset())) {
        pace.read(record.timestamp());
        ByteBuffer body = unframe(topic, TriggerBatch.getClassSchema(), record);
        inputs.batch(body.array(), body.arrayOffset() + body.position());
      } else if (progress.advance(topic, record.offset())) {
        pace.read(record.timestamp());
        ByteBuffer body = unframe(topic, Progress.getClassSchema(), record);
        inputs.progress(AvroBinary.read(progressReader, body), context.currentSystemTimeMs());
      } else if (pointings.advance(topic, record.offset())) {
        ByteBuffer body = unframe(topic, Pointing.getClassSchema(), record);
        inputs.pointing(AvroBinary.read(pointingReader, body), record.timestamp());
      } else if (observations.advance(topic, record.offset())) {
        ByteBuffer body = unframe(topic, Observation.getClassSchema(), record);
        inputs.observation(AvroBinary.read(observationReader, body), record.timestamp());
      }
    } catch (ForeignRecordException | UnusableRecordException e) {
      wiring.metrics().skippedRecords.increment();
      reports.add(
          "rejected",
          0,
          0,
          "The app skipped the record at offset "
              + record.offset()
              + " of "
              + topic
              + ", partition "
              + record.partition()
              + ": "
              + e.getMessage());
    }
  }

  @Override
  public void close() {
    schedules.cancel();
    if (tasks != null) {
      tasks.close(task);
    }
  }

  /** Reads a record without asking Avro to find, and trust, its class. */
  private static <T> DatumReader<T> reader(Schema schema) {
    GenericData model =
        new GenericData() {
          @Override
          public Object newRecord(Object old, Schema recordSchema) {
            return Objects.requireNonNull(RECORDS.get(recordSchema.getName())).get();
          }
        };
    model.setFastReaderEnabled(false);
    return new GenericDatumReader<>(schema, schema, model);
  }

  private ByteBuffer unframe(String topic, Schema schema, ConsumerRecord<byte[], byte[]> record) {
    if (record.value() == null) {
      throw new ForeignRecordException("it has no value");
    }
    return wiring
        .wire()
        .unframe(topic, schema, IdHeader.VALUE.framed(record.headers(), record.value()));
  }
}
