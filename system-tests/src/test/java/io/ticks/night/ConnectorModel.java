package io.ticks.night;

import io.ticks.intake.Intake;
import io.ticks.intake.model.ArrivalTime;
import io.ticks.intake.model.BoardPosition;
import io.ticks.intake.model.IntakeListener;
import io.ticks.intake.model.TriggerColumns;
import io.ticks.schemas.Incident;
import io.ticks.schemas.Progress;
import io.ticks.schemas.Status;
import io.ticks.schemas.Trigger;
import io.ticks.schemas.internal.IdRanges;
import io.ticks.simulator.model.DatagramSink;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntPredicate;

/**
 * The connector's real accounting, with lists for topics and the simulation's clock for a host's.
 */
final class ConnectorModel implements DatagramSink, IntakeListener {
  final List<InputRecord> records = new ArrayList<>();
  final List<Trigger> triggers = new ArrayList<>();

  /** The published triggers that no later one of their board had overtaken. */
  final Set<TriggerId> inTurn = new HashSet<>();

  final List<Incident> incidents = new ArrayList<>();
  final List<Status> statuses = new ArrayList<>();
  final List<String> refusals = new ArrayList<>();

  private record Received(int board, long millis, byte[] bytes) {}

  // As in the task, the accounting gets a tick's datagrams only once the tick is whole.
  private final List<Received> buffer = new ArrayList<>();

  /** The telescopes that the next task lists. */
  List<Integer> listed;

  /** Whether a datagram of a telescope reaches it. */
  IntPredicate hears = id -> true;

  /** Empty unless it is one of several receivers. */
  String receiver = "";

  /** While its worker is stalled, it reads nothing, and its socket holds only so many datagrams. */
  boolean stalled;

  /** How far its host's clock is ahead. */
  long aheadMillis;

  private final List<Integer> all;
  private List<Integer> ids;
  private final Map<Integer, BoardPosition> positions = new HashMap<>();
  private Map<Integer, BoardPosition> committed = Map.of();
  private long committedMillis;
  private final Map<Integer, Long> newestStamps = new HashMap<>();
  private final List<Long> killMillis = new ArrayList<>();
  private Set<Integer> resumed = Set.of();
  private Intake intake;
  private long nowMillis;

  ConnectorModel(List<Integer> ids) {
    all = ids;
    listed = ids;
  }

  /** The host's clock runs on UTC. */
  static long hostMillis(long taiNanos) {
    return taiNanos / 1_000_000 - 37_000;
  }

  long nowMillis() {
    return nowMillis;
  }

  void start(long taiNanos, boolean afterCleanStop) {
    nowMillis = hostMillis(taiNanos);
    ids = listed;
    resumed = committed.keySet();
    buffer.clear();
    intake = new Intake(ids, nowMillis, Intake.DEFAULT_REORDER_MILLIS, this);
    if (!receiver.isEmpty()) {
      intake.expectOtherReceivers();
    }
    committed.forEach(
        (id, position) -> {
          if (ids.contains(id)) {
            intake.resume(ids.indexOf(id), position, afterCleanStop, new ArrivalTime(nowMillis));
          }
        });
    intake.tick(new ArrivalTime(nowMillis));
  }

  void commitOffsets() {
    committed = Map.copyOf(positions);
    committedMillis = nowMillis;
  }

  void stop() {
    commitOffsets();
    intake = null;
  }

  /** Loses the offsets since the last commit, and its last record of the log. */
  void kill() {
    kill(Intake.TICK_MILLIS);
  }

  /** Dies with the records of so long unsent. Connect commits no offset past an unsent record. */
  void kill(long unsentMillis) {
    killMillis.add(nowMillis);
    intake = null;
    long sentMillis = Math.max(committedMillis, nowMillis - unsentMillis);
    Set<Object> unsent = Collections.newSetFromMap(new IdentityHashMap<>());
    records.removeIf(
        r -> r.telescopeId() != 0 && r.publishedMillis() > sentMillis && unsent.add(r.value()));
    Set<TriggerId> lost = new HashSet<>();
    triggers.stream().filter(unsent::contains).forEach(trigger -> lost.add(TriggerId.of(trigger)));
    triggers.removeIf(unsent::contains);
    triggers.forEach(trigger -> lost.remove(TriggerId.of(trigger)));
    inTurn.removeAll(lost);
  }

  long killsBefore(long session) {
    return killMillis.stream().filter(millis -> millis < session).count();
  }

  @Override
  public void send(int board, long taiNanos, byte[] datagram, int length) {
    advanceTo(taiNanos);
    int id = all.get(board);
    if (intake != null && ids.contains(id) && hears.test(id) && (!stalled || buffer.size() < 100)) {
      buffer.add(new Received(ids.indexOf(id), nowMillis, Arrays.copyOf(datagram, length)));
    }
  }

  @Override
  public void advanceTo(long taiNanos) {
    long millis = Math.max(nowMillis, hostMillis(taiNanos));
    while (nowMillis != 0 && nowMillis / Intake.TICK_MILLIS < millis / Intake.TICK_MILLIS) {
      nowMillis = (nowMillis / Intake.TICK_MILLIS + 1) * Intake.TICK_MILLIS;
      if (stalled) {
        // They are read, and so arrive, only when the stall ends.
        buffer.replaceAll(r -> new Received(r.board(), nowMillis, r.bytes()));
        continue;
      }
      if (intake != null) {
        buffer.forEach(r -> intake.datagram(r.board(), r.millis(), r.bytes(), 0, r.bytes().length));
        intake.tick(new ArrivalTime(nowMillis));
      }
      buffer.clear();
    }
    nowMillis = millis;
  }

  @Override
  public void segment(Progress progress, TriggerColumns columns, BoardPosition position) {
    int id = progress.getTelescopeId();
    for (int i = 0; i < columns.size(); i++) {
      Trigger trigger =
          columns.record(
              i, id, progress.getSession(), progress.getEndSequence() - columns.size() + i);
      trigger.setReceiver(receiver);
      triggers.add(trigger);
      long stamp = columns.taiNanos(i);
      boolean newest = newestStamps.merge(id, stamp, Math::max) == stamp;
      if (!progress.getUnordered() && newest) {
        inTurn.add(TriggerId.of(trigger));
      }
      records.add(new InputRecord(id, nowMillis, trigger));
    }
    progress.setReceiver(receiver);
    progress.setTelescopes(IdRanges.text(ids));
    progress.setArrivalMs(progress.getArrivalMs() + aheadMillis);
    progress.setHeardMs(progress.getHeardMs() == 0 ? 0 : progress.getHeardMs() + aheadMillis);
    records.add(new InputRecord(id, nowMillis, progress, resumed.contains(id)));
    if (position != null) {
      positions.put(id, position);
    }
  }

  @Override
  public void incident(Incident incident) {
    incidents.add(incident);
  }

  @Override
  public void status(Status status) {
    statuses.add(status);
  }

  @Override
  public void refused(int board, String reason, byte[] datagram, int offset, int length) {
    refusals.add(reason);
  }
}
