package io.ticks.gateway.swat;

import io.ticks.gateway.history.TelescopeHistory;
import io.ticks.protocol.internal.swat.SwatConnect;
import io.ticks.schemas.CameraStatus;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** What the gateway holds for one telescope's camera, from one connection to the next. */
final class ServedCamera {
  final int id;
  final CameraLimits limits;
  final TelescopeHistory history;
  final NegativePause pause;

  long positives;
  long negatives;
  long unjudged;

  private final Consumer<String> log;
  private @Nullable CameraConnection connection;
  private @Nullable SentTriggers sent;
  private String address = "";
  private String message = "";
  private long obsId;
  private long connections;

  /** Whether it has connected, to this gateway or to one that ran just before. */
  private boolean hasConnected;

  ServedCamera(int id, CameraLimits limits, Consumer<String> log) {
    this.id = id;
    this.limits = limits;
    this.log = log;
    history = new TelescopeHistory(limits.maxTriggers());
    pause = new NegativePause(limits.memoryMillis(), this::say);
  }

  void say(String text) {
    message = text;
    log.accept("camera " + id + " " + text);
  }

  /** Takes over from what an earlier gateway said of this camera. */
  void restore(CameraStatus status) {
    if (connections == 0 && status.getOwedSinceMs() != 0) {
      obsId = status.getObsId();
      hasConnected = true;
    }
  }

  /** Gives the camera to a connection. */
  void connect(CameraConnection next, SwatConnect hello) {
    if (connection != null) {
      connection.close("another connection from " + next.address + " has replaced it");
    }
    if (!hello.sendsTriggers() || !hello.wantsRequests()) {
      sent = null;
    } else {
      boolean resumes = obsId == hello.obsId() && address.equals(next.address);
      sent = sent != null && resumes ? sent : new SentTriggers();
      sent.connected(hello.sorted());
    }
    connection = next;
    address = next.address;
    obsId = hello.obsId();
    connections++;
    hasConnected = true;
  }

  @Nullable SentTriggers sent() {
    return sent;
  }

  /** What a garbled or flooding connection has sent is not used again. */
  void distrustSent() {
    sent = null;
  }

  void disconnected() {
    connection = null;
  }

  /** Frees what the camera no longer holds, unless its connection has yet to answer it. */
  void forget(long nowMillis) {
    long beforeMillis = nowMillis - limits.memoryMillis();
    history.forget(beforeMillis, connection == null ? Long.MAX_VALUE : connection.nextRow());
    if (sent != null) {
      sent.forget(beforeMillis, connection != null);
    }
  }

  CameraStatus status(long nowMillis) {
    return new CameraStatus(
        id,
        nowMillis,
        connection != null,
        address,
        obsId,
        sent != null,
        hasConnected ? nowMillis - limits.memoryMillis() : 0,
        connection == null ? 0 : connection.lagMillis(nowMillis),
        pause.remainingMillis(nowMillis),
        connections,
        positives,
        negatives,
        unjudged,
        message);
  }
}
