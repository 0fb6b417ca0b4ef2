package io.ticks.connector.internal.records;

import io.ticks.connector.internal.converter.ConnectSchemas;
import io.ticks.connector.internal.converter.EncodedStruct;
import io.ticks.intake.model.BoardPosition;
import io.ticks.intake.model.LogBatcher;
import io.ticks.intake.model.TriggerColumns;
import io.ticks.schemas.Incident;
import io.ticks.schemas.IntakeRecord;
import io.ticks.schemas.Progress;
import io.ticks.schemas.Rejected;
import io.ticks.schemas.Status;
import io.ticks.schemas.Topics;
import io.ticks.schemas.internal.RecordForm;
import io.ticks.schemas.internal.binary.VarintWriter;
import io.ticks.schemas.internal.codec.LogEntry;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import org.apache.avro.generic.IndexedRecord;
import org.apache.kafka.connect.data.Schema;
import org.apache.kafka.connect.data.Struct;
import org.apache.kafka.connect.source.SourceRecord;
import org.jspecify.annotations.Nullable;

/**
 * Gathers the source records of one poll. Connect commits an offset only when all earlier records
 * of its source partition have been acknowledged, so all that accounts for a trigger is in the
 * task's.
 */
public final class SourceRecords {
  private static final Schema LOG = ConnectSchemas.of(IntakeRecord.getClassSchema());
  private static final Schema STATUS = ConnectSchemas.of(Status.getClassSchema());
  private static final Schema INCIDENT = ConnectSchemas.of(Incident.getClassSchema());
  private static final Schema REJECTED = ConnectSchemas.of(Rejected.getClassSchema());

  /**
   * What a task's configuration says of its records.
   *
   * @param receiver empty unless other connectors hear the same boards
   * @param allTelescopeIds those of the whole connector
   */
  public record Settings(
      Topics topics,
      RecordForm form,
      String receiver,
      boolean triggerTypes,
      List<Integer> allTelescopeIds) {}

  /** {@code start} is where earlier sessions ended. */
  private record BoardSource(int index, Map<String, ?> start, boolean resumed) {}

  private final Topics topics;
  private final RecordForm form;
  private final String receiver;
  private final long session;
  private final List<Integer> telescopeIds;
  private final Map<String, ?> partition;
  private final Map<Integer, BoardSource> boards = new HashMap<>();
  private final @Nullable BoardPosition[] positions;
  private final TriggerStructs structs;
  private final LogBatcher log;
  private final VarintWriter avro = new VarintWriter();
  private TaskOffset offset;
  private @Nullable SentRecord firstOfLog;
  private List<SourceRecord> records = new ArrayList<>();
  private int triggerCount;

  public SourceRecords(Settings settings, long session, List<Integer> telescopeIds) {
    topics = settings.topics();
    form = settings.form();
    receiver = settings.receiver();
    this.session = session;
    this.telescopeIds = telescopeIds;
    partition = TaskOffset.partition(Collections.min(telescopeIds));
    positions = new BoardPosition[telescopeIds.size()];
    offset = new TaskOffset(session, telescopeIds, positions);
    structs = new TriggerStructs(receiver);
    log =
        new LogBatcher(
            session, receiver, settings.allTelescopeIds(), settings.triggerTypes(), this::logged);
  }

  /** Takes the offset at which earlier sessions left the board of this index. */
  public void addBoard(int index, Map<String, ?> start) {
    boards.put(
        telescopeIds.get(index),
        new BoardSource(index, start, SourceOffsets.position(start) != null));
  }

  public void segment(
      Progress progress, TriggerColumns triggers, @Nullable BoardPosition position) {
    int id = progress.getTelescopeId();
    BoardSource board = Objects.requireNonNull(boards.get(id));
    log.add(progress, triggers, board.resumed());
    if (form != RecordForm.COMPACT && triggers.size() > 0) {
      long firstSequence = progress.getEndSequence() - triggers.size();
      String topic = form == RecordForm.BATCHES ? topics.triggerBatches() : topics.triggers();
      String key = Integer.toString(id);
      // Arrival time, never board time: brokers refuse the future and delete the distant past.
      Long timestamp = progress.getArrivalMs();
      Consumer<Struct> out = value -> add(topic, key, value, timestamp);
      if (form == RecordForm.BATCHES) {
        structs.batched(id, session, firstSequence, triggers, out);
      } else {
        structs.singly(id, session, firstSequence, triggers, out);
      }
    }
    triggerCount += triggers.size();
    if (position != null) {
      positions[board.index()] = position;
    }
  }

  /** Ends a tick, with a record of the log if it closed any segments. */
  public void endTick() {
    log.flush();
  }

  private void logged(LogEntry entry) {
    offset = new TaskOffset(session, telescopeIds, positions);
    Struct value = new EncodedStruct(LOG, entry.write(avro.clear()).toArray());
    long arrivalMillis = entry.segments().get(entry.segments().size() - 1).arrivalMillis();
    // Connect may have made the topic with more partitions, and one order is what it is for.
    SentRecord record =
        new SentRecord(partition, offset, topics.intake(), 0, "0", value, arrivalMillis);
    firstOfLog = firstOfLog == null ? record : firstOfLog;
    records.add(record);
  }

  /** It carries the board's own offset, once the task's is there to say how much the log has. */
  public void status(Status status) {
    int id = status.getTelescopeId();
    status.setReceiver(receiver);
    Map<String, ?> own =
        firstOfLog != null && firstOfLog.isAcknowledged()
            ? offset(id)
            : Objects.requireNonNull(boards.get(id)).start();
    records.add(
        new SentRecord(
            SourceOffsets.partition(id),
            own,
            topics.status(),
            null,
            Integer.toString(id),
            structOf(STATUS, status),
            status.getHostTimeMs()));
  }

  public void incident(Incident incident) {
    if (!receiver.isEmpty()) {
      incident.setReceiver(receiver);
      incident.setMessage("Receiver " + receiver + ": " + incident.getMessage());
    }
    int id = incident.getTelescopeId();
    add(
        topics.incidents(),
        Integer.toString(boards.containsKey(id) ? id : 0),
        structOf(INCIDENT, incident),
        incident.getHostTimeMs());
  }

  public void rejected(Rejected rejected) {
    add(topics.rejected(), "0", structOf(REJECTED, rejected), rejected.getHostTimeMs());
  }

  private void add(String topic, String key, Struct value, Long timestamp) {
    records.add(new SentRecord(partition, offset, topic, null, key, value, timestamp));
  }

  /** Copies a flat generated record whose strings are {@link String}s. */
  private static Struct structOf(Schema schema, IndexedRecord record) {
    Struct struct = new Struct(schema);
    schema.fields().forEach(field -> struct.put(field, record.get(field.index())));
    return struct;
  }

  /** The records and triggers gathered so far, as a measure of the work that they will be. */
  public int load() {
    return records.size() + triggerCount;
  }

  public List<SourceRecord> take() {
    List<SourceRecord> taken = records;
    records = new ArrayList<>();
    triggerCount = 0;
    return taken;
  }

  /** A board's own offset, as far as its segments have been given. */
  public Map<String, ?> offset(int telescopeId) {
    BoardSource board = Objects.requireNonNull(boards.get(telescopeId));
    BoardPosition position = positions[board.index()];
    return position == null ? board.start() : SourceOffsets.offset(session, position);
  }
}
