package io.ticks.gateway;

import io.ticks.client.Cluster;
import io.ticks.errors.ErrorText;
import io.ticks.errors.FailureException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;

/**
 * Forwards the triggers in Kafka over TCP as CDTS records. Each destination has a thread and
 * offsets of its own, so one that is slow or away does not hold back the others.
 */
public final class CdtsBridge implements AutoCloseable {
  private final List<CdtsRoute> routes = new ArrayList<>();

  public CdtsBridge(Cluster cluster, BridgeSettings settings, Consumer<String> messages) {
    try {
      settings
          .destinations()
          .forEach(to -> routes.add(new CdtsRoute(cluster, settings, to, messages)));
    } catch (RuntimeException e) {
      close();
      throw e;
    }
  }

  /**
   * Forwards until it is stopped, or all destinations are idle. A failure of Kafka's side ends all.
   */
  public void run() throws InterruptedException {
    AtomicReference<Throwable> failure = new AtomicReference<>();
    List<Thread> threads = new ArrayList<>();
    for (CdtsRoute route : routes) {
      Thread thread = new Thread(() -> run(route, failure), "bridge-" + threads.size());
      threads.add(thread);
      thread.start();
    }
    try {
      for (Thread thread : threads) {
        thread.join();
      }
    } finally {
      stop();
    }
    if (failure.get() instanceof RuntimeException e) {
      throw e;
    }
    if (failure.get() != null) {
      throw new FailureException(ErrorText.describe(failure.get()), failure.get());
    }
  }

  private void run(CdtsRoute route, AtomicReference<Throwable> failure) {
    try {
      route.run();
    } catch (InterruptedException | RuntimeException | Error e) {
      failure.compareAndSet(null, e);
      stop();
    }
  }

  /** Makes {@link #run} commit what has been sent, and return. Any thread may call it. */
  public void stop() {
    routes.forEach(CdtsRoute::stop);
  }

  @Override
  public void close() {
    routes.forEach(CdtsRoute::close);
  }
}
