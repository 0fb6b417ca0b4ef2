package io.ticks.simulator;

import io.ticks.simulator.model.DatagramSink;
import java.util.Arrays;
import java.util.Comparator;
import java.util.PriorityQueue;
import java.util.SplittableRandom;

/** A bad network between boards and a sink. Faults can be stacked, and all are seeded. */
public final class NetworkFaults implements DatagramSink {
  /** Picks the datagrams that a fault hits. A lambda can also count or record them. */
  @FunctionalInterface
  public interface Selector {
    boolean hits(int board, long taiNanos, byte[] datagram, int length);
  }

  private record Held(long taiNanos, long order, int board, byte[] datagram) {}

  private final DatagramSink next;
  private final Selector selector;
  private final boolean passesOriginal;
  private final boolean sendsLateCopy;
  private final SplittableRandom random;
  private final long minDelayNanos;
  private final long maxDelayNanos;
  private final PriorityQueue<Held> held =
      new PriorityQueue<>(Comparator.comparingLong(Held::taiNanos).thenComparingLong(Held::order));
  private long hits;

  private NetworkFaults(
      DatagramSink next,
      Selector selector,
      boolean passesOriginal,
      boolean sendsLateCopy,
      long seed,
      long minDelayNanos,
      long maxDelayNanos) {
    this.next = next;
    this.selector = selector;
    this.passesOriginal = passesOriginal;
    this.sendsLateCopy = sendsLateCopy;
    this.minDelayNanos = minDelayNanos;
    this.maxDelayNanos = maxDelayNanos;
    random = new SplittableRandom(seed).split();
  }

  /** Hits each datagram with this probability. */
  public static Selector randomly(long seed, double probability) {
    SplittableRandom random = new SplittableRandom(seed);
    return (board, taiNanos, datagram, length) -> random.nextDouble() < probability;
  }

  public static NetworkFaults drop(Selector selector, DatagramSink next) {
    return new NetworkFaults(next, selector, false, false, 0, 0, 0);
  }

  /** Sends a second copy, up to {@code maxDelayNanos} after the first. */
  public static NetworkFaults duplicate(
      Selector selector, long seed, long maxDelayNanos, DatagramSink next) {
    return new NetworkFaults(next, selector, true, true, seed, 0, maxDelayNanos);
  }

  /** Holds datagrams back, so that later ones overtake them. */
  public static NetworkFaults delay(
      Selector selector, long seed, long minDelayNanos, long maxDelayNanos, DatagramSink next) {
    return new NetworkFaults(next, selector, false, true, seed, minDelayNanos, maxDelayNanos);
  }

  /** How many datagrams this fault has hit. */
  public long hits() {
    return hits;
  }

  @Override
  public void send(int board, long taiNanos, byte[] datagram, int length) {
    release(taiNanos);
    boolean hit = selector.hits(board, taiNanos, datagram, length);
    if (hit) {
      hits++;
    }
    if (hit && sendsLateCopy) {
      long due = taiNanos + random.nextLong(minDelayNanos, maxDelayNanos + 1);
      held.add(new Held(due, hits, board, Arrays.copyOf(datagram, length)));
    }
    if (!hit || passesOriginal) {
      next.send(board, taiNanos, datagram, length);
    }
  }

  @Override
  public void advanceTo(long taiNanos) {
    release(taiNanos);
    next.advanceTo(taiNanos);
  }

  private void release(long taiNanos) {
    while (!held.isEmpty() && held.peek().taiNanos() <= taiNanos) {
      Held late = held.remove();
      next.send(late.board(), late.taiNanos(), late.datagram(), late.datagram().length);
    }
  }
}
