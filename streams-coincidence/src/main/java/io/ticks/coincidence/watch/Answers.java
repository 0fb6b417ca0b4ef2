package io.ticks.coincidence.watch;

import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.errors.InterruptException;

/** Waits for the answers of Kafka's clients. */
public final class Answers {
  /** How long a request that is repeated anyway may take. */
  static final int BRIEFLY_MILLIS = 5000;

  private Answers() {}

  /** Throws what the broker or the client gave as the reason for a failure. */
  public static <T> T get(Future<T> future) {
    try {
      return future.get();
    } catch (InterruptedException e) {
      throw new InterruptException(e);
    } catch (ExecutionException e) {
      throw e.getCause() instanceof KafkaException cause ? cause : new KafkaException(e);
    }
  }
}
