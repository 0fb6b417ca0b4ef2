package io.ticks.connector;

import io.ticks.connector.internal.records.SourceOffsets;
import io.ticks.connector.internal.records.SourceRecords;
import io.ticks.connector.internal.udp.BoardAddress;
import io.ticks.connector.internal.udp.DatagramBuffer;
import io.ticks.connector.internal.udp.HostClock;
import io.ticks.connector.internal.udp.OpenSockets;
import io.ticks.connector.internal.udp.Refusals;
import io.ticks.connector.internal.udp.UdpReceiver;
import io.ticks.intake.Intake;
import io.ticks.intake.model.ArrivalTime;
import io.ticks.intake.model.BoardPosition;
import io.ticks.intake.model.IntakeListener;
import io.ticks.intake.model.TriggerColumns;
import io.ticks.schemas.Incident;
import io.ticks.schemas.Progress;
import io.ticks.schemas.Status;
import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.apache.kafka.connect.source.SourceRecord;
import org.jspecify.annotations.Nullable;

/**
 * What one task receives, on its way from the sockets through the intake to source records. It may
 * outlive that task, and a later one then publishes the rest.
 */
final class TaskSession implements DatagramBuffer.Reader, IntakeListener {

  private static final long POLL_WAIT_MILLIS = 100;

  /** A poll that works off a backlog ends at the first tick past this load. */
  private static final int POLL_LOAD = 4096;

  private final TicksSourceConfig config;
  private final long number;
  private final ArrivalTime start = new ArrivalTime(HostClock.millis());
  private final List<BoardAddress> boards;
  private final Refusals refusals = new Refusals();
  private final DatagramBuffer buffer;
  private final SourceRecords records;
  private final Intake intake;
  private final UdpReceiver receiver;
  private final TicksSourceMetrics metrics;
  private final Map<Integer, String> addresses = new HashMap<>();
  private final int[] lastSourcePorts;
  private ArrivalTime lastTick = start;
  private boolean resumed;
  private boolean finished;
  private long arrivalMillis;

  /** Starts to receive, under a number above {@code lastNumber}. */
  TaskSession(TicksSourceConfig config, long lastNumber, OpenSockets open) {
    this.config = config;
    String name = config.connectorName();
    boards = config.boards();
    boards.forEach(board -> addresses.put(board.telescopeId(), board.address().getHostAddress()));

    lastSourcePorts = new int[boards.size()];
    List<Integer> ids = boards.stream().map(BoardAddress::telescopeId).toList();
    number = Math.max(start.millis(), lastNumber + 1);
    intake =
        new Intake(
            ids,
            number,
            config.getInt(TicksSourceConfig.REORDER_WINDOW_MS),
            config.getBoolean(TicksSourceConfig.TRIGGER_TYPES),
            this);
    String receiverName = config.getString(TicksSourceConfig.RECEIVER);
    if (!receiverName.isEmpty()) {
      intake.expectOtherReceivers();
    }
    records =
        new SourceRecords(
            new SourceRecords.Settings(
                config.topics(),
                config.form(),
                receiverName,
                config.getBoolean(TicksSourceConfig.TRIGGER_TYPES),
                config.allTelescopeIds()),
            number,
            ids);
    buffer = new DatagramBuffer(boards.size(), config.getLong(TicksSourceConfig.BUFFER_BYTES));
    receiver =
        new UdpReceiver(
            name,
            config.bindAddress(),
            config.getInt(TicksSourceConfig.SOCKET_BUFFER_BYTES),
            boards,
            buffer,
            refusals,
            open);
    metrics = new TicksSourceMetrics(name, ids, buffer::fillPercent);
  }

  /**
   * Takes up the boards' accounts before the first poll. Later calls do nothing.
   *
   * @param offsets where earlier sessions ended, by telescope
   * @param exact the telescopes of which nothing beyond that offset has been published
   */
  void resume(Map<Integer, Map<String, ?>> offsets, Set<Integer> exact) {
    if (resumed) {
      return;
    }
    resumed = true;
    for (int board = 0; board < boards.size(); board++) {
      int id = boards.get(board).telescopeId();
      Map<String, ?> offset = offsets.getOrDefault(id, SourceOffsets.offset(number, null));
      records.addBoard(board, offset);
      BoardPosition position = SourceOffsets.position(offset);
      if (position != null) {
        intake.resume(board, position, exact.contains(id), start);
      }
    }
  }

  /** Whole ticks only, so that each poll ends with an offset that covers all its triggers. */
  List<SourceRecord> poll() throws InterruptedException {
    boolean more = buffer.readTick(this, POLL_WAIT_MILLIS);
    if (!more) {
      receiver.throwIfFailed();
    }
    while (more && records.load() < POLL_LOAD) {
      more = buffer.readTick(this, 0);
    }
    return records.take();
  }

  /** Once it has stopped receiving: the next of its last records, or none when all are given. */
  List<SourceRecord> pollRest() throws InterruptedException {
    while (!finished && records.load() < POLL_LOAD) {
      if (!buffer.readTick(this, 0)) {
        intake.finish(lastTick);
        records.endTick();
        finished = true;
      }
    }
    return records.take();
  }

  @Override
  public void datagram(
      int board, int sourcePort, long arrivalMillis, byte[] data, int offset, int length) {
    this.arrivalMillis = arrivalMillis;
    lastSourcePorts[board] = sourcePort;

    intake.datagram(board, arrivalMillis, data, offset, length);
  }

  @Override
  public void tick(long nowMillis) {
    refusals.drain(nowMillis, records::rejected, records::incident);
    lastTick = new ArrivalTime(nowMillis);
    intake.tick(lastTick);
    records.endTick();
  }

  @Override
  public void segment(
      Progress progress, TriggerColumns triggers, @Nullable BoardPosition position) {
    records.segment(progress, triggers, position);
  }

  @Override
  public void incident(Incident incident) {
    records.incident(incident);
  }

  @Override
  public void status(Status status) {
    status.setAddress(addresses.getOrDefault(status.getTelescopeId(), ""));
    status.setRejected(refusals.total(status.getTelescopeId()));
    status.setBufferFillPercent(buffer.fillPercent());
    metrics.update(status);
    records.status(status);
  }

  @Override
  public void refused(int board, String reason, byte[] datagram, int offset, int length) {
    BoardAddress from = boards.get(board);
    refusals.refuse(
        from.telescopeId(),
        from.address(),
        lastSourcePorts[board],
        from.port(),
        reason,
        ByteBuffer.wrap(datagram, offset, length),
        arrivalMillis);
  }

  /** The offsets that its records so far end with, by telescope. */
  Map<Integer, Map<String, ?>> offsets() {
    return boards.stream()
        .map(BoardAddress::telescopeId)
        .collect(Collectors.toMap(id -> id, records::offset));
  }

  long number() {
    return number;
  }

  TicksSourceConfig config() {
    return config;
  }

  DatagramBuffer buffer() {
    return buffer;
  }

  /** Stops receiving, and leaves the sockets open. Later calls do nothing. */
  void handOver(OpenSockets open) {
    receiver.handOver(open);
    metrics.close();
  }
}
