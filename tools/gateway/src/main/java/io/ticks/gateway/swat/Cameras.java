package io.ticks.gateway.swat;

import io.ticks.gateway.history.Histories;
import io.ticks.schemas.CameraStatus;
import java.nio.channels.ByteChannel;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/** The cameras of an array and their connections. It is for one thread at a time. */
public final class Cameras {
  /** Connections that are not accepted yet. All cameras may come at once, and a few strangers. */
  private static final int MAX_WAITING = 128;

  /** Turns that are this far apart show that the gateway has stood still. */
  private static final long STALL_MILLIS = 1000;

  /** Hosts' clocks, which date the records, may differ a little. */
  private static final long MARGIN_MILLIS = 2000;

  private final ServedCamera[] byId = new ServedCamera[1 << 16];
  private final List<ServedCamera> cameras = new ArrayList<>();
  private final List<CameraConnection> connections = new ArrayList<>();
  private final Histories histories;
  private final Admission admission;
  private final QuietLog log;
  private final CameraLimits limits;
  private long turnMillis;
  private boolean stopped;

  /** {@code channels} gives the channel of each telescope that is served, by its id. */
  public Cameras(
      Map<Integer, Integer> channels,
      CameraSchedule schedule,
      CameraLimits limits,
      Consumer<String> messages) {
    this.limits = limits;
    log = new QuietLog(messages);
    Map<Integer, ServedCamera> byChannel = new HashMap<>();
    channels.forEach(
        (id, channel) -> {
          byId[id] = new ServedCamera(id, limits, log);
          cameras.add(byId[id]);
          byChannel.put(channel, byId[id]);
        });
    admission = new Admission(byChannel, schedule);
    histories = new Histories(id -> isServed(id) ? byId[id].history : null);
  }

  /** Where the log and the verdicts go. */
  public Histories histories() {
    return histories;
  }

  /** Takes what an earlier gateway said of a camera, before any connects. The last word counts. */
  public void restore(CameraStatus status) {
    if (isServed(status.getTelescopeId())) {
      byId[status.getTelescopeId()].restore(status);
    }
  }

  /** From when on the topics must be read, for what cameras hold and what they are owed. */
  public long neededSinceMillis(long nowMillis) {
    return cameras.stream()
            .mapToLong(ServedCamera::inheritedMillis)
            .reduce(nowMillis - limits.memoryMillis(), Math::min)
        - MARGIN_MILLIS;
  }

  /** The topics have been read to their ends. Until then cameras are accepted, and wait. */
  public void caughtUp(long nowMillis) {
    turnMillis = nowMillis;
    cameras.forEach(camera -> camera.catchUp(nowMillis));
  }

  /** Takes a new connection, which must not block. */
  public void add(ByteChannel channel, String address, long nowMillis) {
    List<CameraConnection> waiting =
        connections.stream().filter(each -> !each.isAccepted() && !each.isClosed()).toList();
    if (waiting.size() >= MAX_WAITING) {
      waiting.get(0).close("too many connections are waiting to be accepted");
    }
    connections.add(new CameraConnection(channel, address, admission, log, nowMillis));
  }

  /** Gives each connection one turn. Time must not go back. */
  public void serve(long nowMillis) {
    log.advanceTo(nowMillis);
    for (ServedCamera camera : cameras) {
      if (nowMillis - turnMillis >= STALL_MILLIS) {
        camera.recover(nowMillis);
      }
      if (camera.isCaughtUp()) {
        camera.forget(nowMillis);
      }
    }
    turnMillis = nowMillis;
    for (CameraConnection connection : connections) {
      connection.serve(nowMillis);
    }
    connections.removeIf(CameraConnection::isClosed);
  }

  public List<CameraStatus> statuses(long nowMillis) {
    long readMillis =
        Math.min(
            nowMillis,
            histories.readMillis().orElse(neededSinceMillis(nowMillis) + limits.memoryMillis()));
    return cameras.stream()
        .map(camera -> camera.status(admission.schedule(), readMillis, stopped, nowMillis))
        .toList();
  }

  /** Closes all connections. {@code onPurpose} goes into the statuses from then on. */
  public void close(boolean onPurpose) {
    stopped = onPurpose;
    connections.forEach(connection -> connection.close("the gateway is stopping"));
    connections.clear();
  }

  private boolean isServed(int telescopeId) {
    return telescopeId >= 0 && telescopeId < byId.length && byId[telescopeId] != null;
  }
}
