package io.ticks.connector;

import io.ticks.connector.internal.records.SourceOffsets;
import io.ticks.connector.internal.records.SourceRecords;
import io.ticks.connector.internal.udp.BoardAddress;
import io.ticks.connector.internal.udp.DatagramBuffer;
import io.ticks.connector.internal.udp.HostClock;
import io.ticks.connector.internal.udp.LastTailer;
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
import org.apache.kafka.connect.source.SourceRecord;
import org.jspecify.annotations.Nullable;

/** One run of a task: it leads datagrams from the receiver through the intake to source records. */
final class TaskSession implements DatagramBuffer.Reader, IntakeListener, AutoCloseable {

  private static final long POLL_WAIT_MILLIS = 100;

  /** A poll that works off a backlog ends at the first tick past this load. */
  private static final int POLL_LOAD = 4096;

  private final String name;
  private final List<BoardAddress> boards;
  private final Refusals refusals = new Refusals();
  private final DatagramBuffer buffer;
  private final SourceRecords records;
  private final Intake intake;
  private final UdpReceiver receiver;
  private final TicksSourceMetrics metrics;
  private final Map<Integer, String> addresses = new HashMap<>();
  private final int[] lastSourcePorts;
  private final LastTailer[] lastTailers;
  private long arrivalMillis;

  /** Binds the ports. {@code stored} has the offsets that earlier sessions left, by telescope. */
  TaskSession(TicksSourceConfig config, Map<Integer, Map<String, ?>> stored) {
    name = config.connectorName();
    boards = config.boards();
    boards.forEach(board -> addresses.put(board.telescopeId(), board.address().getHostAddress()));
    lastTailers = boards.stream().map(board -> new LastTailer()).toArray(LastTailer[]::new);
    lastSourcePorts = new int[boards.size()];
    List<Integer> ids = boards.stream().map(BoardAddress::telescopeId).toList();
    long nowMillis = HostClock.millis();
    long session =
        stored.values().stream()
            .mapToLong(offset -> SourceOffsets.session(offset) + 1)
            .reduce(nowMillis, Math::max);
    intake =
        new Intake(
            ids,
            session,
            config.getInt(TicksSourceConfig.REORDER_WINDOW_MS),
            config.getBoolean(TicksSourceConfig.TRIGGER_TYPES),
            this);
    records = new SourceRecords(config.topics(), config.getBoolean(TicksSourceConfig.BATCHES));
    for (int board = 0; board < ids.size(); board++) {
      int id = ids.get(board);
      Map<String, ?> offset = stored.getOrDefault(id, SourceOffsets.offset(session, null));
      records.addBoard(id, offset);
      BoardPosition position = SourceOffsets.position(offset);
      if (position != null) {
        Handover handover = Handover.find(name, id, offset);
        intake.resume(
            board, position, handover != null && handover.isRecent(), new ArrivalTime(nowMillis));
        if (handover != null && handover.unpublished().length > 0) {
          datagram(board, 0, nowMillis, handover.unpublished(), 0, handover.unpublished().length);
        }
      }
    }

    buffer = new DatagramBuffer(boards.size(), config.getLong(TicksSourceConfig.BUFFER_BYTES));
    receiver =
        new UdpReceiver(
            name,
            config.bindAddress(),
            config.getInt(TicksSourceConfig.SOCKET_BUFFER_BYTES),
            boards,
            buffer,
            refusals);
    metrics = new TicksSourceMetrics(name, ids, buffer::fillPercent);
    ids.forEach(id -> Handover.forget(name, id));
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

  @Override
  public void datagram(
      int board, int sourcePort, long arrivalMillis, byte[] data, int offset, int length) {
    this.arrivalMillis = arrivalMillis;
    lastSourcePorts[board] = sourcePort;
    lastTailers[board].keep(data, offset + length);
    intake.datagram(board, arrivalMillis, data, offset, length);
  }

  @Override
  public void tick(long nowMillis) {
    refusals.drain(nowMillis, records::rejected, records::incident);
    intake.tick(new ArrivalTime(nowMillis));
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

  /** Connect takes no records from a task that is stopping, so the next session reports them. */
  @Override
  public void close() {
    receiver.close();
    metrics.close();
    buffer.skipAll((board, datagram) -> lastTailers[board].keep(datagram));
    for (int board = 0; board < boards.size(); board++) {
      int id = boards.get(board).telescopeId();
      LastTailer last =
          receiver.dropped(board).isKept() ? receiver.dropped(board) : lastTailers[board];
      Handover.leave(name, id, records.offset(id), last);
    }
  }
}
