package io.ticks.gateway;

import io.ticks.array.Telescope;
import io.ticks.client.Cluster;
import io.ticks.client.ObservationReader;
import io.ticks.errors.ErrorText;
import io.ticks.errors.FailureException;
import io.ticks.gateway.swat.CameraSchedule;
import io.ticks.gateway.swat.Cameras;
import io.ticks.schemas.CameraStatus;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;

/**
 * Serves verdicts to cameras in SWAT's protocol. One thread has all the sockets and never waits for
 * Kafka, so cameras are answered even while Kafka is away. Others read and write the topics, and
 * hold the lock on the {@link Cameras} only to hand over what they have.
 */
public final class SwatGateway {
  private interface Task {
    void run() throws InterruptedException;
  }

  /** New verdicts begin a turn at once. This is for the cameras' bytes and the pace. */
  private static final long TURN_NANOS = 5_000_000;

  private static final long STATUS_MILLIS = 200;
  private static final Duration POLL = Duration.ofMillis(500);

  private final Cluster cluster;
  private final SwatSettings settings;
  private final Consumer<String> messages;
  private final CameraSchedule schedule;
  private final Cameras cameras;
  private final AtomicReference<Throwable> failure = new AtomicReference<>();
  private final List<Thread> threads = new ArrayList<>();
  private final long startMillis = System.currentTimeMillis();
  private final long startNanos = System.nanoTime();
  private volatile boolean stopping;
  private volatile List<CameraStatus> statuses = List.of();

  public SwatGateway(Cluster cluster, SwatSettings settings, Consumer<String> messages) {
    this.cluster = cluster;
    this.settings = settings;
    this.messages = messages;
    schedule = new CameraSchedule(settings.array(), settings.leapSeconds());
    cameras =
        new Cameras(
            settings.channels(),
            schedule,
            settings.limits(Runtime.getRuntime().maxMemory()),
            messages);
  }

  /**
   * Serves until it is stopped.
   *
   * @param ready told the address once the recent past is read, and cameras are accepted
   */
  public void run(Consumer<InetSocketAddress> ready) throws InterruptedException {
    warnOfMissingChannels();
    try (CameraListener listener = new CameraListener(settings.address(), messages)) {
      CountDownLatch caughtUp = new CountDownLatch(2);
      Thread server = Thread.currentThread();
      start("observations", () -> followObservations(caughtUp));
      start("history", () -> followHistory(caughtUp, server));
      while (!stopping && caughtUp.getCount() > 0) {
        Thread.sleep(10);
      }
      if (!stopping) {
        serve(listener, ready);
      }
    } finally {
      stopping = true;
      threads.forEach(Thread::interrupt);
      for (Thread thread : threads) {
        thread.join(POLL.toMillis() * 4);
      }
    }
    if (failure.get() != null) {
      throw new FailureException(ErrorText.describe(failure.get()), failure.get());
    }
  }

  /** Makes {@link #run} close the connections and return. Any thread may call it. */
  public void stop() {
    stopping = true;
  }

  private void serve(CameraListener listener, Consumer<InetSocketAddress> ready) {
    long statusMillis = nowMillis();
    synchronized (cameras) {
      statuses = cameras.statuses(statusMillis);
    }
    start("status", new CameraStatusPublisher(cluster, () -> statuses, messages)::run);
    CameraGauges gauges = new CameraGauges(() -> statuses);
    try {
      ready.accept(listener.address());
      while (!stopping && !Thread.currentThread().isInterrupted()) {
        synchronized (cameras) {
          long nowMillis = nowMillis();
          listener.acceptInto(cameras, nowMillis);
          cameras.serve(nowMillis);
          if (nowMillis - statusMillis >= STATUS_MILLIS) {
            statusMillis = nowMillis;
            statuses = cameras.statuses(nowMillis);
          }
        }
        LockSupport.parkNanos(TURN_NANOS);
      }
    } finally {
      gauges.close();
      synchronized (cameras) {
        cameras.close();
      }
    }
  }

  private void followObservations(CountDownLatch caughtUp) throws InterruptedException {
    try (ObservationReader reader =
        ObservationReader.open(cluster, Optional.of(settings.array()), messages)) {
      for (boolean first = true; !stopping; first = false) {
        if (first || reader.poll(POLL)) {
          synchronized (cameras) {
            schedule.update(reader.observations());
          }
        }
        if (first) {
          caughtUp.countDown();
        }
      }
    }
  }

  private void followHistory(CountDownLatch caughtUp, Thread server) throws InterruptedException {
    try (HistoryFeed feed = new HistoryFeed(cluster, cameras, this::nowMillis, messages)) {
      feed.catchUp(settings.cameraMemory());
      caughtUp.countDown();
      while (!stopping) {
        if (feed.poll(POLL)) {
          LockSupport.unpark(server);
        }
      }
    }
  }

  private void start(String name, Task task) {
    Thread thread =
        new Thread(
            () -> {
              try {
                task.run();
              } catch (InterruptedException | RuntimeException | Error e) {
                if (!stopping) {
                  failure.compareAndSet(null, e);
                  stop();
                }
              }
            },
            "swat-" + name);
    thread.setDaemon(true);
    threads.add(thread);
    thread.start();
  }

  private void warnOfMissingChannels() {
    List<Integer> without =
        settings.array().telescopes().stream()
            .map(Telescope::id)
            .filter(id -> !settings.channels().containsKey(id))
            .toList();
    if (!without.isEmpty()) {
      messages.accept(
          "the cameras of telescopes %s cannot connect, as their ids are 100 or more; give each a channel in the array file."
              .formatted(without));
    }
  }

  /** The host's time, which does not jump when its clock is set. */
  private long nowMillis() {
    return startMillis + (System.nanoTime() - startNanos) / 1_000_000;
  }
}
