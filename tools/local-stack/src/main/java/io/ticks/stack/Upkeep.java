package io.ticks.stack;

import java.time.Duration;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.slf4j.LoggerFactory;

/** Sees to it, every few seconds, that stored records go only as the {@link DiskKeeper} decides. */
final class Upkeep implements AutoCloseable {
  /** Longer than the broker takes to free what was deleted. */
  private static final Duration EVERY = Duration.ofMillis(2500);

  private static final Duration PATIENCE = Duration.ofSeconds(10);

  private interface Job {
    void run() throws ExecutionException, InterruptedException;
  }

  private final ScheduledExecutorService timer =
      Executors.newSingleThreadScheduledExecutor(job -> new Thread(job, "disk-upkeep"));
  private final DiskKeeper keeper;

  @SuppressWarnings("FutureReturnValueIgnored") // The task catches its own failures.
  Upkeep(LocalBroker broker, DiskKeeper keeper) {
    this.keeper = keeper;
    Job round =
        () -> {
          // Other programs, such as the gateway, create topics with an age limit.
          broker.keepForEver();
          keeper.keep();
        };
    timer.scheduleWithFixedDelay(() -> attempt(round), 0, EVERY.toMillis(), TimeUnit.MILLISECONDS);
  }

  private static void attempt(Job job) {
    try {
      job.run();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    } catch (ExecutionException | RuntimeException e) {
      LoggerFactory.getLogger(Upkeep.class).warn("Could not check the disk's limit", e);
    }
  }

  @Override
  public void close() throws InterruptedException {
    timer.execute(() -> attempt(keeper::nameLosses));
    timer.shutdown();
    timer.awaitTermination(PATIENCE.toMillis(), TimeUnit.MILLISECONDS);
    timer.shutdownNow();
  }
}
