package io.ticks.connector.internal.udp;

import io.ticks.schemas.Incident;
import io.ticks.schemas.Rejected;
import java.net.InetAddress;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/**
 * Counts refused datagrams and keeps samples at a bounded rate. Nothing is kept for each unknown
 * sender. Both the receiving and the polling thread use it.
 */
public final class Refusals {
  /** The telescope id under which datagrams from unknown senders are counted. */
  public static final int UNKNOWN_SENDER = 0;

  private static final int MAX_PAYLOAD_BYTES = 512;
  private static final int BURST_SAMPLES = 50;
  private static final long MILLIS_PER_SAMPLE = 200;
  private static final int MAX_WAITING_SAMPLES = 1000;
  private static final long INCIDENT_INTERVAL_MILLIS = 1000;

  private static final class RefusalCount {
    long total;
    long unreported;
    long reportedMillis;
    String firstReason = "";
  }

  private final Map<Integer, RefusalCount> counts = new HashMap<>();
  private final List<Rejected> samples = new ArrayList<>();

  // Unknown senders and boards have a budget each, so that a flood cannot hide a faulty board.
  private final long[] budgetSpentUntilMillis = new long[2];

  public synchronized void refuse(
      int telescopeId,
      InetAddress source,
      int sourcePort,
      int port,
      String reason,
      ByteBuffer datagram,
      long nowMillis) {
    RefusalCount count = counts.computeIfAbsent(telescopeId, id -> new RefusalCount());
    count.total++;
    if (count.unreported++ == 0) {
      count.firstReason = "from " + source.getHostAddress() + " to port " + port + ", " + reason;
    }
    int budget = telescopeId == UNKNOWN_SENDER ? 0 : 1;
    long spentUntil = Math.max(budgetSpentUntilMillis[budget], nowMillis) + MILLIS_PER_SAMPLE;
    if (spentUntil - nowMillis <= BURST_SAMPLES * MILLIS_PER_SAMPLE
        && samples.size() < MAX_WAITING_SAMPLES) {
      budgetSpentUntilMillis[budget] = spentUntil;
      byte[] payload = new byte[Math.min(datagram.remaining(), MAX_PAYLOAD_BYTES)];
      datagram.get(datagram.position(), payload);
      samples.add(
          new Rejected(
              source.getHostAddress() + ":" + sourcePort,
              reason,
              ByteBuffer.wrap(payload),
              port,
              nowMillis));
    }
  }

  /** Hands over the samples, and at most one incident a second for each telescope. */
  public synchronized void drain(
      long nowMillis, Consumer<Rejected> sampled, Consumer<Incident> reported) {
    samples.forEach(sampled);
    samples.clear();
    counts.forEach(
        (telescopeId, count) -> {
          if (count.unreported > 0
              && nowMillis - count.reportedMillis >= INCIDENT_INTERVAL_MILLIS) {
            String message =
                "Datagrams refused: "
                    + count.unreported
                    + ". The first: "
                    + count.firstReason
                    + ".";
            reported.accept(
                new Incident(
                    "rejected",
                    telescopeId,
                    0L,
                    message,
                    false,
                    count.unreported,
                    nowMillis,
                    "",
                    0L,
                    0L,
                    0L,
                    "",
                    0L,
                    0,
                    0,
                    false));
            count.unreported = 0;
            count.reportedMillis = nowMillis;
          }
        });
  }

  public synchronized long total(int telescopeId) {
    RefusalCount count = counts.get(telescopeId);
    return count == null ? 0 : count.total;
  }
}
