package io.ticks.connector;

import io.ticks.connector.internal.records.SourceOffsets;
import io.ticks.connector.internal.udp.HostClock;
import io.ticks.connector.internal.udp.LastTailer;
import io.ticks.intake.model.BoardPosition;
import java.time.Duration;
import java.time.Instant;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * What a task that stops leaves about a board, for the next task in the same worker.
 *
 * @param offset the last that it gave to Connect
 * @param unpublished a heartbeat that counts the triggers it had received beyond that, or empty
 */
record Handover(Map<String, ?> offset, byte[] unpublished, Instant stopped) {
  private static final Logger LOG = LoggerFactory.getLogger(Handover.class);

  /** Too short for another worker to have run the task in between and died unnoticed. */
  private static final Duration RECENT = Duration.ofSeconds(30);

  private static final Duration KEPT = Duration.ofDays(7);
  private static final Map<String, Handover> LEFT = new ConcurrentHashMap<>();

  static void leave(String connector, int telescopeId, Map<String, ?> offset, LastTailer last) {
    BoardPosition position = SourceOffsets.position(offset);
    int triggers =
        position == null || !last.isKept()
            ? 0
            : last.countedBeyond(position.readoutCounter(), position.busyCounter());
    if (triggers > 0) {
      LOG.warn(
          "Connector {} stopped with {} triggers of telescope {} unpublished. Its next task reports them lost.",
          connector,
          triggers,
          telescopeId);
    }
    Instant now = Instant.ofEpochMilli(HostClock.millis());
    LEFT.values().removeIf(old -> now.isAfter(old.stopped.plus(KEPT)));
    LEFT.put(
        key(connector, telescopeId),
        new Handover(offset, triggers > 0 ? last.asHeartbeat() : new byte[0], now));
  }

  /** What was left, if all that its task gave to Connect was committed. */
  static @Nullable Handover find(String connector, int telescopeId, Map<String, ?> stored) {
    Handover left = LEFT.get(key(connector, telescopeId));
    return left != null && left.offset.equals(stored) ? left : null;
  }

  /** Call it once the next task has started. One that fails to start leaves it for another. */
  static void forget(String connector, int telescopeId) {
    LEFT.remove(key(connector, telescopeId));
  }

  private static String key(String connector, int telescopeId) {
    return telescopeId + " " + connector;
  }

  /** If so, nothing beyond the offset has been published. */
  boolean isRecent() {
    return !Instant.ofEpochMilli(HostClock.millis()).isAfter(stopped.plus(RECENT));
  }
}
