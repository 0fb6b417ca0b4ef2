package io.ticks.connector.internal.converter;

import java.util.List;
import org.apache.kafka.connect.errors.ConnectException;
import org.apache.kafka.connect.storage.OffsetStorageReader;

/**
 * Tells the converter that the worker has given up on the task whose thread it is holding.
 *
 * <p>Connect neither interrupts a task nor closes its converter while a conversion is under way, so
 * a task that waits for the registry would keep its ports for ever. What Connect does do, once
 * {@code task.shutdown.graceful.timeout.ms} has passed, is close the task's offset reader. Throwing
 * a retriable exception is no alternative: by default that fails the task, and Connect 3.9.0 drops
 * the record.
 */
public final class TaskCancellation {
  private static final ThreadLocal<OffsetStorageReader> READER = new ThreadLocal<>();

  private static final ThreadLocal<Boolean> NOTICED = ThreadLocal.withInitial(() -> false);

  private TaskCancellation() {}

  /** Call from the task's {@code start}, which runs on the thread that also converts. */
  public static void watch(OffsetStorageReader reader) {
    READER.set(reader);
  }

  /** Call from the task's {@code stop}, since the worker uses its threads again. */
  public static void forget() {
    READER.remove();
    NOTICED.remove();
  }

  /** Whether the converter has stopped waiting for the registry because of a cancellation. */
  public static boolean endedAWait() {
    return NOTICED.get();
  }

  public static boolean isCancelled() {
    OffsetStorageReader reader = READER.get();
    if (reader == null) {
      return false;
    }
    try {
      reader.offsets(List.of());
      return false;
    } catch (ConnectException e) {
      // The same type reports trouble with the broker, which is no reason to give up.
      NOTICED.set(saysClosed(e) || (e.getCause() != null && saysClosed(e.getCause())));
      return NOTICED.get();
    }
  }

  private static boolean saysClosed(Throwable failure) {
    return String.valueOf(failure.getMessage()).matches("(?s)Offset reader (is )?closed.*");
  }
}
