package io.ticks.gateway.swat;

import io.ticks.gateway.history.TelescopeHistory;
import io.ticks.gateway.history.TriggerHistory;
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

  /** From when on the camera may hold triggers that it needs requests for; 0 if it never came. */
  private long owedSinceMillis;

  /** When it may last have been connected. */
  private long leftMillis = Long.MIN_VALUE;

  /** Its last connection surely got the answers to the triggers that came before this. */
  private long answeredUntilMillis;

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
    // That gateway read a trigger some time after it was published, which is what dates it now.
    long marginMillis = limits.verdictWaitMillis();
    // The camera may have connected after that gateway's last report, whatever the report says.
    leftMillis = Math.max(leftMillis, status.getHostTimeMs());
    if (connections == 0 && status.getOwedSinceMs() != 0) {
      obsId = status.getObsId();
      owedSinceMillis = status.getOwedSinceMs() - marginMillis;
    }
  }

  /**
   * Gives the camera to a connection, and returns the row at which that begins: the first that the
   * camera may still hold. The protocol has no receipts, so nothing counts as delivered.
   */
  long connect(CameraConnection next, SwatConnect hello, long startNanos, long nowMillis) {
    if (connection != null) {
      connection.close("another connection from " + next.address + " has replaced it", nowMillis);
    }
    TriggerHistory triggers = history.triggers();
    boolean resumes = owedSinceMillis != 0 && obsId == hello.obsId();
    if (!resumes) {
      // It may still hold events from before, which the first negative request would drop.
      long heldFromMillis = nowMillis - limits.memoryMillis();
      owedSinceMillis =
          leftMillis > heldFromMillis
              ? Math.max(heldFromMillis, Math.max(owedSinceMillis, answeredUntilMillis))
              : nowMillis;
    }
    if (!hello.sendsTriggers() || !hello.wantsRequests()) {
      sent = null;
    } else {
      sent = sent != null && resumes && address.equals(next.address) ? sent : new SentTriggers();
      sent.connected(hello.sorted());
    }
    connection = next;
    address = next.address;
    obsId = hello.obsId();
    connections++;
    return Math.min(triggers.firstSince(owedSinceMillis), triggers.firstFrom(startNanos));
  }

  @Nullable SentTriggers sent() {
    return sent;
  }

  /** What a garbled or flooding connection has sent is not used again. */
  void distrustSent() {
    sent = null;
  }

  void disconnected(long answeredUntilMillis, long nowMillis) {
    connection = null;
    leftMillis = nowMillis;
    this.answeredUntilMillis = answeredUntilMillis;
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
        owedSinceMillis,
        connection == null ? 0 : connection.lagMillis(nowMillis),
        pause.remainingMillis(nowMillis),
        connections,
        positives,
        negatives,
        unjudged,
        message);
  }
}
