package io.ticks.benchmarks.internal;

import io.ticks.array.TelescopeArray;
import io.ticks.protocol.Bunch;
import io.ticks.protocol.BunchEncoder;
import io.ticks.simulator.UdpSink;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.concurrent.locks.LockSupport;

/**
 * Full bunches with no showers in them, as cheaply as they can be sent, for rates past a board's.
 */
final class BunchFlood implements AutoCloseable {
  static final int TRIGGERS_PER_BUNCH = 24;

  private static final long SECOND = 1_000_000_000L;
  private static final long STEP_NANOS = 3125;

  /** What was sent, and how fast. */
  record Sent(long datagrams, double triggersPerSecond) {
    long triggers() {
      return datagrams * TRIGGERS_PER_BUNCH;
    }
  }

  private final UdpSink udp;
  private final int boards;
  private final ByteBuffer datagram = ByteBuffer.allocate(Bunch.MAX_BYTES);
  private long rounds;

  BunchFlood(TelescopeArray array) throws IOException {
    udp = UdpSink.toLoopback(array);
    boards = array.telescopes().size();
  }

  /**
   * Sends at this rate, or as fast as it can if that is less. The counters go on from last time.
   */
  Sent send(double triggersPerSecond, Duration duration) {
    long startNanos = System.nanoTime();
    long sent = 0;
    for (long elapsed = 0; elapsed < duration.toNanos(); elapsed = System.nanoTime() - startNanos) {
      if (sent * TRIGGERS_PER_BUNCH > triggersPerSecond * elapsed / SECOND) {
        LockSupport.parkNanos(1_000_000);
      } else {
        sendRound();
        sent += boards;
      }
    }
    return new Sent(sent, sent * TRIGGERS_PER_BUNCH * 1e9 / (System.nanoTime() - startNanos));
  }

  private void sendRound() {
    datagram.clear();
    long count = rounds++ * TRIGGERS_PER_BUNCH;
    long sinceStart = 0;
    for (int i = 0; i < TRIGGERS_PER_BUNCH; i++) {
      sinceStart = ++count * STEP_NANOS;
      BunchEncoder.putTrigger(
          datagram,
          1_750_000_000 * SECOND + sinceStart,
          true,
          false,
          count,
          0,
          (int) (sinceStart / SECOND),
          (int) (sinceStart % SECOND / 100),
          2);
    }
    BunchEncoder.putTailer(
        datagram,
        rounds,
        count,
        0,
        (int) (sinceStart / SECOND),
        1_750_000_000 + sinceStart / SECOND,
        true,
        true);
    for (int board = 0; board < boards; board++) {
      udp.send(board, 0, datagram.array(), datagram.position());
    }
  }

  @Override
  public void close() throws IOException {
    udp.close();
  }
}
