package io.ticks.gateway.swat;

import io.ticks.gateway.history.TelescopeHistory;
import io.ticks.gateway.history.TriggerHistory;
import io.ticks.protocol.internal.swat.SwatConnect;
import io.ticks.schemas.CameraStatus;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** What the gateway holds for one telescope's camera, from one connection to the next. */
final class ServedCamera {
  /** After a stall of the gateway, the verdicts that came meanwhile take this long to read. */
  private static final long RECOVERY_MILLIS = 2000;

  /** A gateway that was killed went on for at most this long after its last status. */
  private static final long UNREPORTED_MILLIS = 1500;

  final int id;
  final CameraLimits limits;
  final TelescopeHistory history;
  final NegativePause pause;
  final ClientQueue queue;
  final OwedRequests owed;
  long positives;
  long negatives;
  long unjudged;

  private final Consumer<String> log;
  private @Nullable CameraConnection connection;

  /** A client that wants no requests, such as a bridge beside the camera's server. */
  private @Nullable CameraConnection bystander;

  private @Nullable SentTriggers sent;
  private @Nullable CameraStatus earlier;
  private String address = "";
  private String message = "";
  private long obsId;
  private long connections;
  private long recoveredMillis = Long.MIN_VALUE;
  private boolean caughtUp;

  /** Whether it has connected, to this gateway or to the one before. */
  private boolean hasConnected;

  ServedCamera(int id, CameraLimits limits, Consumer<String> log) {
    this.id = id;
    this.limits = limits;
    this.log = log;
    history = new TelescopeHistory(limits.maxTriggers(), limits.memoryMillis());
    pause = new NegativePause(limits.memoryMillis(), this::say);
    queue = new ClientQueue(limits, history.verdicts().rate, pause);
    owed = new OwedRequests(history.triggers(), limits);
  }

  void say(String text) {
    message = text;
    log.accept("camera " + id + " " + text);
  }

  /** Takes what an earlier gateway last said of this camera. */
  void restore(CameraStatus status) {
    earlier = status;
    obsId = status.getObsId();
    hasConnected = status.getOwedSinceMs() != 0;
  }

  /** From when on the earlier gateway owed it requests, or {@link Long#MAX_VALUE}. */
  long inheritedMillis() {
    if (earlier == null || (earlier.getOwedSinceMs() == 0 && earlier.getGatewayStopped())) {
      return Long.MAX_VALUE;
    }
    return earlier.getOwedSinceMs() != 0
        ? earlier.getOwedSinceMs()
        : earlier.getHostTimeMs() - limits.memoryMillis();
  }

  /** The history is complete, so requests can go on where the earlier gateway left them. */
  void catchUp(long nowMillis) {
    caughtUp = true;
    owed.excuse(nowMillis);
    long sinceMillis = inheritedMillis();
    if (earlier == null || sinceMillis == Long.MAX_VALUE) {
      return;
    }
    TriggerHistory triggers = history.triggers();
    boolean cutShort = triggers.evictedMillis() >= sinceMillis;
    owed.startAt(cutShort ? triggers.first() - 1 : triggers.firstSince(sinceMillis));
    long lastMillis = earlier.getHostTimeMs();
    long endMillis = lastMillis + (earlier.getGatewayStopped() ? 0 : UNREPORTED_MILLIS);
    // In its last moments it may have repeated all that it owed, and asked for all that came.
    long lastRow = triggers.firstSince(lastMillis);
    double unreported =
        Math.min(
                queue.hertz() * (lastMillis - sinceMillis) / 1000,
                (double) (lastRow - triggers.firstSince(sinceMillis)))
            + (triggers.firstSince(endMillis) - lastRow);
    queue.restore(
        earlier.getQueuedRequests() + (earlier.getGatewayStopped() ? 0 : unreported),
        Math.min(endMillis, nowMillis));
    if (earlier.getNegativesPausedMs() > 0) {
      pause.after(
          lastMillis + earlier.getNegativesPausedMs() - limits.memoryMillis(),
          "the gateway before this one had paused them",
          nowMillis);
    }
  }

  boolean isCaughtUp() {
    return caughtUp;
  }

  /** The gateway has stood still, which is neither the camera's fault nor the app's. */
  void recover(long nowMillis) {
    recoveredMillis = nowMillis + RECOVERY_MILLIS;
    owed.excuse(nowMillis);
    queue.interrupted();
  }

  /** Whether a trigger that came at this time has waited long enough for the topics. */
  boolean isOverdue(long arrivalMillis, long nowMillis) {
    return nowMillis - arrivalMillis >= limits.verdictWaitMillis() && nowMillis >= recoveredMillis;
  }

  /** Gives the camera to a connection, in place of any other of its kind. */
  void connect(CameraConnection next, SwatConnect hello) {
    CameraConnection replaced = hello.wantsRequests() ? connection : bystander;
    if (replaced != null) {
      replaced.close("another connection from " + next.address + " has replaced it");
    }
    if (!hello.wantsRequests()) {
      bystander = next;
      return;
    }
    if (hello.sendsTriggers()) {
      boolean resumes = obsId == hello.obsId() && address.equals(next.address);
      sent = sent != null && resumes ? sent : new SentTriggers();
      sent.connected(hello.sorted());
    } else {
      sent = null;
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

  /** A client that has stopped reading may have lost any number of requests. */
  void oweAll() {
    owed.startAt(history.triggers().first());
    if (sent != null) {
      sent.settle(0);
    }
  }

  void disconnected(boolean wantedRequests) {
    if (wantedRequests) {
      connection = null;
    } else {
      bystander = null;
    }
  }

  /** Frees what the camera no longer holds, unless it is still owed a request. */
  void forget(long nowMillis) {
    long beforeMillis = nowMillis - limits.memoryMillis();
    owed.expire(nowMillis);
    history.forget(
        beforeMillis,
        Math.min(owed.neededRow(), connection == null ? Long.MAX_VALUE : connection.nextRow()));
    sent = connection == null && !owed.isKnown() ? null : sent;
    if (sent != null) {
      sent.forget(beforeMillis);
    }
  }

  /** {@code readMillis} is how far the log has been read. */
  CameraStatus status(CameraSchedule schedule, long readMillis, boolean stopped, long nowMillis) {
    // The next gateway need not miss a camera that had long been away when this one was stopped.
    boolean expected = hasConnected && (!stopped || owed.isKnown());
    return new CameraStatus(
        id,
        nowMillis,
        connection != null,
        address,
        obsId,
        sent != null,
        expected ? owed.sinceMillis(readMillis) : 0,
        connection == null ? 0 : connection.lagMillis(nowMillis),
        pause.remainingMillis(nowMillis),
        connections,
        positives,
        negatives,
        unjudged,
        message,
        connection != null && schedule.hasEnded(obsId, nowMillis),
        stopped,
        queue.level(nowMillis));
  }
}
