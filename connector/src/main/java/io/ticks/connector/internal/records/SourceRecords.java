package io.ticks.connector.internal.records;

import io.ticks.connector.internal.converter.ConnectSchemas;
import io.ticks.connector.internal.udp.Refusals;
import io.ticks.intake.model.BoardPosition;
import io.ticks.intake.model.TriggerColumns;
import io.ticks.schemas.Incident;
import io.ticks.schemas.Progress;
import io.ticks.schemas.Rejected;
import io.ticks.schemas.Status;
import io.ticks.schemas.Topics;
import io.ticks.schemas.internal.IdRanges;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.apache.avro.generic.IndexedRecord;
import org.apache.kafka.connect.data.Schema;
import org.apache.kafka.connect.data.Struct;
import org.apache.kafka.connect.source.SourceRecord;
import org.jspecify.annotations.Nullable;

/**
 * Gathers the source records of one poll. Connect commits a board's offset only when all its
 * earlier records have been acknowledged, so every record of a board carries its last offset.
 */
public final class SourceRecords {
  private static final Schema PROGRESS = ConnectSchemas.of(Progress.getClassSchema());
  private static final Schema STATUS = ConnectSchemas.of(Status.getClassSchema());
  private static final Schema INCIDENT = ConnectSchemas.of(Incident.getClassSchema());
  private static final Schema REJECTED = ConnectSchemas.of(Rejected.getClassSchema());

  private static final class BoardSource {
    final String key;
    final Map<String, ?> partition;
    Map<String, ?> offset;
    int nextPart;

    BoardSource(int telescopeId, Map<String, ?> offset) {
      this.key = Integer.toString(telescopeId);
      this.partition = SourceOffsets.partition(telescopeId);
      this.offset = offset;
    }
  }

  private final Topics topics;
  private final List<String> telescopes;
  private final boolean batches;
  private final Map<Integer, BoardSource> boards = new HashMap<>();
  private final String receiver;
  private final TriggerStructs structs;
  private List<SourceRecord> records = new ArrayList<>();
  private int triggerCount;

  /** {@code receiver} is empty unless other connectors hear the same boards. */
  public SourceRecords(
      Topics topics, boolean batches, String receiver, List<Integer> allTelescopeIds) {
    telescopes = IdRanges.parts(allTelescopeIds);
    this.receiver = receiver;
    structs = new TriggerStructs(receiver);
    this.topics = topics;
    this.batches = batches;
  }

  public void addBoard(int telescopeId, Map<String, ?> offset) {
    boards.put(telescopeId, new BoardSource(telescopeId, offset));
  }

  public void segment(
      Progress progress, TriggerColumns triggers, @Nullable BoardPosition position) {
    BoardSource board = Objects.requireNonNull(boards.get(progress.getTelescopeId()));
    long firstSequence = progress.getEndSequence() - triggers.size();
    // Arrival time, never board time: brokers refuse the future and delete the distant past.
    Long timestamp = progress.getArrivalMs();
    if (batches) {
      String topic = topics.triggerBatches();
      structs.batched(
          progress.getTelescopeId(),
          progress.getSession(),
          firstSequence,
          triggers,
          batch -> add(board, topic, batch, timestamp));
    } else {
      String topic = topics.triggers();
      structs.singly(
          progress.getTelescopeId(),
          progress.getSession(),
          firstSequence,
          triggers,
          trigger -> add(board, topic, trigger, timestamp));
    }
    triggerCount += triggers.size();
    if (position != null) {
      board.offset = SourceOffsets.offset(progress.getSession(), position);
    }
    progress.setReceiver(receiver);
    progress.setTelescopes(telescopes.get(board.nextPart));
    board.nextPart = (board.nextPart + 1) % telescopes.size();
    add(board, topics.progress(), structOf(PROGRESS, progress), timestamp);
  }

  public void status(Status status) {
    status.setReceiver(receiver);
    add(status.getTelescopeId(), topics.status(), structOf(STATUS, status), status.getHostTimeMs());
  }

  public void incident(Incident incident) {
    if (!receiver.isEmpty()) {
      incident.setReceiver(receiver);
      incident.setMessage("Receiver " + receiver + ": " + incident.getMessage());
    }
    add(
        incident.getTelescopeId(),
        topics.incidents(),
        structOf(INCIDENT, incident),
        incident.getHostTimeMs());
  }

  public void rejected(Rejected rejected) {
    add(
        Refusals.UNKNOWN_SENDER,
        topics.rejected(),
        structOf(REJECTED, rejected),
        rejected.getHostTimeMs());
  }

  private void add(int telescopeId, String topic, Struct value, long timestamp) {
    BoardSource board = boards.get(telescopeId);
    if (board != null) {
      add(board, topic, value, timestamp);
    } else {
      records.add(new SentRecord(null, null, topic, "0", value, timestamp));
    }
  }

  private void add(BoardSource board, String topic, Struct value, Long timestamp) {
    records.add(new SentRecord(board.partition, board.offset, topic, board.key, value, timestamp));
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

  public Map<String, ?> offset(int telescopeId) {
    return Objects.requireNonNull(boards.get(telescopeId)).offset;
  }
}
