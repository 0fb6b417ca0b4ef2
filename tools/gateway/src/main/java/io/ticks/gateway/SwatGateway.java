package io.ticks.gateway;

import io.ticks.array.Telescope;
import io.ticks.client.Cluster;
import io.ticks.client.ObservationReader;
import io.ticks.errors.ErrorText;
import io.ticks.errors.FailureException;
import io.ticks.gateway.swat.CameraSchedule;
import io.ticks.gateway.swat.Cameras;
import io.ticks.metrics.Health;
import io.ticks.schemas.CameraStatus;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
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
  private static final long LAST_STATUS_MILLIS = 2000;
  private static final Duration POLL = Duration.ofMillis(500);

  private final Cluster cluster;
  private final SwatSettings settings;
  private final Consumer<String> messages;
  private final CameraSchedule schedule;
  private final Cameras cameras;
  private final CameraStatusPublisher publisher;
  private final AtomicReference<Throwable> failure = new AtomicReference<>();
  private final List<Thread> threads = new ArrayList<>();
  private final long startMillis = System.currentTimeMillis();
  private final long startNanos = System.nanoTime();
  private volatile boolean stopping;
  private volatile boolean caughtUp;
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
    publisher = new CameraStatusPublisher(cluster, () -> statuses, messages);
  }

  /**
   * Serves until it is stopped.
   *
   * @param ready told the address once the recent past is read. Cameras that come earlier wait.
   */
  public void run(Consumer<InetSocketAddress> ready) throws InterruptedException {
    warnOfMissingChannels();
    try {
      // Until cameras can be accepted the port is closed, so that their clients simply try again.
      CountDownLatch known = new CountDownLatch(2);
      Thread server = Thread.currentThread();
      start("observations", () -> followObservations(known));
      start("history", () -> followHistory(known, server));
      while (!stopping && known.getCount() > 0) {
        Thread.sleep(10);
      }
      if (!stopping) {
        serve(ready);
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

  public Health health() {
    return caughtUp ? publisher.health() : Health.waiting("reading what cameras are owed");
  }

  private void serve(Consumer<InetSocketAddress> ready) throws InterruptedException {
    try (CameraListener listener = new CameraListener(settings.address(), messages)) {
      takeTurnsWhile(() -> !caughtUp, listener);
      if (caughtUp) {
        serveRequests(listener, ready);
      }
    } finally {
      closeCameras();
    }
  }

  private void serveRequests(CameraListener listener, Consumer<InetSocketAddress> ready)
      throws InterruptedException {
    noteStatuses();
    Thread publishing = start("status", publisher::run);
    CameraGauges gauges = new CameraGauges(() -> statuses);
    try {
      ready.accept(listener.address());
      takeTurnsWhile(() -> true, listener);
    } finally {
      gauges.close();
    }
    closeCameras();
    noteStatuses();
    publisher.finish();
    publishing.join(LAST_STATUS_MILLIS);
  }

  private void takeTurnsWhile(BooleanSupplier condition, CameraListener listener) {
    long statusMillis = nowMillis();
    while (condition.getAsBoolean() && !stopping && !Thread.currentThread().isInterrupted()) {
      synchronized (cameras) {
        long nowMillis = nowMillis();
        listener.acceptInto(cameras, nowMillis);
        cameras.serve(nowMillis);
      }
      if (nowMillis() - statusMillis >= STATUS_MILLIS) {
        statusMillis = nowMillis();
        noteStatuses();
      }
      LockSupport.parkNanos(TURN_NANOS);
    }
  }

  private void noteStatuses() {
    synchronized (cameras) {
      statuses = cameras.statuses(nowMillis());
    }
  }

  private void closeCameras() {
    synchronized (cameras) {
      cameras.close(failure.get() == null);
    }
  }

  private void followObservations(CountDownLatch known) throws InterruptedException {
    try (ObservationReader reader =
        ObservationReader.open(cluster, Optional.of(settings.array()), messages)) {
      for (boolean first = true; !stopping; first = false) {
        if (first || reader.poll(POLL)) {
          synchronized (cameras) {
            schedule.update(reader.observations());
          }
        }
        if (first) {
          known.countDown();
        }
      }
    }
  }

  private void followHistory(CountDownLatch known, Thread server) throws InterruptedException {
    publisher.readLast(cameras::restore);
    long fromMillis = cameras.neededSinceMillis(nowMillis());
    known.countDown();
    try (HistoryFeed feed = new HistoryFeed(cluster, cameras, this::nowMillis, messages)) {
      feed.catchUp(fromMillis);
      synchronized (cameras) {
        cameras.caughtUp(nowMillis());
      }
      caughtUp = true;
      while (!stopping) {
        if (feed.poll(POLL)) {
          LockSupport.unpark(server);
        }
      }
    }
  }

  private Thread start(String name, Task task) {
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
    return thread;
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
