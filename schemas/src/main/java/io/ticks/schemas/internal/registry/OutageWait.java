package io.ticks.schemas.internal.registry;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;

import java.io.IOException;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeoutException;
import java.util.function.BooleanSupplier;
import org.apache.kafka.common.errors.InterruptException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Repeats a request until the registry answers, or the caller is closed, interrupted or gone. */
final class OutageWait {
  private static final Logger LOG = LoggerFactory.getLogger(OutageWait.class);
  private static final long CHECK_MILLIS = 200;
  private static final int MAX_CHECKS_BETWEEN_ATTEMPTS = 5;
  private static final long WARNING_INTERVAL_NANOS = SECONDS.toNanos(30);

  private final CountDownLatch closed = new CountDownLatch(1);
  private final BooleanSupplier abandoned;

  /** One try, which throws {@link IOException} to ask for another. */
  interface Attempt<T> {
    T run() throws IOException;
  }

  /** {@code abandoned} is asked on the waiting thread, a few times a second. */
  OutageWait(BooleanSupplier abandoned) {
    this.abandoned = abandoned;
  }

  /** {@code purpose} completes "cannot ...". */
  <T> T until(String purpose, Attempt<T> attempt) {
    long nextWarningNanos = System.nanoTime();
    try {
      for (long failures = 0; ; failures++) {
        try {
          T result = attempt.run();
          if (failures > 0) {
            LOG.info("The schema registry answers again");
          }
          return result;
        } catch (IOException e) {
          if (System.nanoTime() - nextWarningNanos >= 0) {
            LOG.warn("Cannot {} yet; waiting for the schema registry: {}", purpose, e.getMessage());
            nextWarningNanos = System.nanoTime() + WARNING_INTERVAL_NANOS;
          }
        }
        for (int i = 0; i < Math.min(failures + 1, MAX_CHECKS_BETWEEN_ATTEMPTS); i++) {
          giveUpIf(closed.await(CHECK_MILLIS, MILLISECONDS) || abandoned.getAsBoolean());
        }
      }
    } catch (InterruptedException e) {
      throw new InterruptException(e);
    }
  }

  /** Runs an attempt on a thread of its own, because a blocked socket ignores interrupts. */
  <T> T interruptibly(Attempt<T> attempt) throws IOException {
    FutureTask<T> task = new FutureTask<>(attempt::run);
    Thread thread = new Thread(task, "ticks-registry-request");
    thread.setDaemon(true);
    thread.start();
    while (true) {
      try {
        return task.get(CHECK_MILLIS, MILLISECONDS);
      } catch (TimeoutException e) {
        giveUpIf(closed.getCount() == 0 || abandoned.getAsBoolean());
      } catch (InterruptedException e) {
        throw new InterruptException(e);
      } catch (ExecutionException e) {
        if (e.getCause() instanceof IOException outage) {
          throw outage;
        }
        throw new RegistryException("the request to the schema registry failed", e);
      }
    }
  }

  void close() {
    closed.countDown();
  }

  private static void giveUpIf(boolean stopped) {
    if (stopped) {
      throw new RegistryException("stopped while waiting for the schema registry");
    }
  }
}
