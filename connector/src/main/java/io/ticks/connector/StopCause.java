package io.ticks.connector;

import io.ticks.connector.internal.converter.TaskCancellation;
import java.time.Duration;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;

/** Why Connect has stopped a task, as far as the task can find out. Connect does not say. */
enum StopCause {
  /** A restart, a new configuration, a failure or a delete. Connect has stored the offsets. */
  ORDINARY,
  /** The same, but the task was waiting for the registry, and Connect gave up on it. */
  REGISTRY_AWAY,
  /** The worker has lost its group, and starts the task again once the brokers are back. */
  KAFKA_AWAY;

  private static final Duration PATIENCE = Duration.ofSeconds(2);

  /**
   * Finds out, on the task's thread. Reading offsets needs every partition of Connect's offsets
   * topic, so it hangs when a broker has gone.
   */
  static StopCause find(Runnable readOffsets) {
    if (TaskCancellation.endedAWait()) {
      return REGISTRY_AWAY;
    }
    FutureTask<Void> read = new FutureTask<>(readOffsets, null);
    Thread thread = new Thread(read, "ticks-stop-cause");
    thread.setDaemon(true);
    thread.start();
    try {
      read.get(PATIENCE.toMillis(), TimeUnit.MILLISECONDS);
      return ORDINARY;
    } catch (ExecutionException | TimeoutException e) {
      return KAFKA_AWAY;
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      return KAFKA_AWAY;
    } finally {
      read.cancel(true);
    }
  }
}
