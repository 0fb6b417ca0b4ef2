package io.ticks.simulator;

import io.ticks.protocol.LeapSeconds;
import java.time.Duration;
import java.time.Instant;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.locks.LockSupport;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Consumer;
import java.util.function.Function;

/**
 * Advances a simulation with the wall clock, on a thread of its own. When it cannot keep up, all
 * boards fall behind together, and then catch up at no more than twice the rate.
 */
public final class RealTimeSender implements AutoCloseable {
  /**
   * How the sending has gone so far.
   *
   * @param triggersPerSecond of all boards together, by the wall clock, while cameras triggered
   * @param lag how far the boards are behind the wall clock
   */
  public record Report(long triggers, double triggersPerSecond, Duration lag, Duration worstLag) {}

  private static final long TICK_NANOS = 2_000_000;
  private static final long MOST_NANOS_UNDER_LOCK = 10_000_000;

  private final Simulation simulation;
  private final ReentrantLock lock = new ReentrantLock(true);
  private final CompletableFuture<Report> finished = new CompletableFuture<>();
  private final Thread thread = new Thread(this::run, "ticks-simulator");
  private final long taiAtNanoTimeZero;
  private volatile boolean closed;
  private long lagNanos;
  private long worstLagNanos;
  private long lagWhileTriggeringNanos;

  private RealTimeSender(Simulation simulation) {
    this.simulation = simulation;
    long now =
        simulation.isOnHostClock()
            ? LeapSeconds.system().taiNanos(Instant.now())
            : simulation.nowNanos();
    taiAtNanoTimeZero = now - System.nanoTime();
  }

  /**
   * From here on, touch the simulation and its truth only through {@link #apply} or {@link #get}.
   */
  public static RealTimeSender start(Simulation simulation) {
    RealTimeSender sender = new RealTimeSender(simulation);
    sender.thread.setDaemon(true);
    sender.thread.start();
    return sender;
  }

  /** Changes the simulation between two steps, from any thread. */
  public void apply(Consumer<Simulation> change) {
    lock.lock();
    try {
      change.accept(simulation);
    } finally {
      lock.unlock();
    }
  }

  /** Reads the simulation between two steps, from any thread. */
  public <T> T get(Function<Simulation, T> query) {
    lock.lock();
    try {
      return query.apply(simulation);
    } finally {
      lock.unlock();
    }
  }

  /** Completes when the last trigger has been sent. Heartbeats go on until {@link #close}. */
  public CompletableFuture<Report> finished() {
    return finished;
  }

  /** Ends the triggers, and waits until the last one has been sent. */
  public Report finish() {
    apply(Simulation::endTriggers);
    return finished.join();
  }

  public Report report() {
    return get(
        s -> {
          long wallNanos = Math.max(1, s.triggeringNanos() + lagWhileTriggeringNanos);
          return new Report(
              s.stamped(),
              s.stamped() * 1e9 / (double) wallNanos,
              Duration.ofNanos(lagNanos),
              Duration.ofNanos(worstLagNanos));
        });
  }

  /** Stops at once, as if the boards had lost power. */
  @Override
  public void close() {
    closed = true;
    try {
      thread.join();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private void run() {
    try {
      long previous = wallNanos();
      while (!closed) {
        LockSupport.parkNanos(TICK_NANOS);
        long now = wallNanos();
        // An unbounded burst after a pause would overflow the receiver's socket buffer.
        long target = Math.min(now, get(Simulation::nowNanos) + 2 * (now - previous));
        previous = now;
        boolean reached = false;
        while (!closed && !reached) {
          reached = get(unused -> stepTowards(target));
        }
        if (!finished.isDone() && get(Simulation::isFinished)) {
          finished.complete(report());
        }
      }
      finished.complete(report());
    } catch (RuntimeException | Error e) {
      finished.completeExceptionally(e);
    }
  }

  private boolean stepTowards(long targetNanos) {
    long triggering = simulation.triggeringNanos();
    simulation.advanceTo(Math.min(targetNanos, simulation.nowNanos() + MOST_NANOS_UNDER_LOCK));
    lagNanos = wallNanos() - simulation.nowNanos();
    worstLagNanos = Math.max(worstLagNanos, lagNanos);
    if (simulation.triggeringNanos() > triggering) {
      lagWhileTriggeringNanos = lagNanos;
    }
    return simulation.nowNanos() >= targetNanos;
  }

  private long wallNanos() {
    return taiAtNanoTimeZero + System.nanoTime();
  }
}
