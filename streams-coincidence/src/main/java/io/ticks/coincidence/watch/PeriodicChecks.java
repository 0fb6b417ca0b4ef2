package io.ticks.coincidence.watch;

import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Repeats checks in the background, each on a thread of its own, through any failure. */
final class PeriodicChecks implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(PeriodicChecks.class);

  private final ScheduledThreadPoolExecutor timer =
      new ScheduledThreadPoolExecutor(0, daemons("ticks-checks"));

  static ThreadFactory daemons(String name) {
    return task -> {
      Thread thread = new Thread(task, name);
      thread.setDaemon(true);
      return thread;
    };
  }

  /** {@code purpose} completes "Cannot ...". The first run is at once. */
  @SuppressWarnings("FutureReturnValueIgnored") // The task catches and logs its own failures.
  void every(long periodMillis, String purpose, Runnable check) {
    AtomicBoolean failing = new AtomicBoolean();
    timer.setCorePoolSize(timer.getCorePoolSize() + 1);
    timer.scheduleWithFixedDelay(
        () -> {
          try {
            check.run();
            failing.set(false);
          } catch (RuntimeException e) {
            if (!failing.getAndSet(true) && !timer.isShutdown()) {
              LOG.warn("Cannot {}, and will keep trying: {}", purpose, e.toString());
            }
          }
        },
        0,
        periodMillis,
        TimeUnit.MILLISECONDS);
  }

  @Override
  public void close() {
    timer.shutdownNow();
  }
}
