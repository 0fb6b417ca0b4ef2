package io.ticks.stack;

import io.ticks.errors.FailureException;
import java.time.Duration;

/** Waits for a state that nothing announces. */
final class Polling {
  private static final long POLL_MILLIS = 50;

  interface Condition {
    boolean holds() throws InterruptedException;
  }

  private Polling() {}

  static void until(String what, Duration patience, Condition condition)
      throws InterruptedException {
    long deadline = System.nanoTime() + patience.toNanos();
    while (!condition.holds()) {
      if (System.nanoTime() - deadline > 0) {
        throw new FailureException(
            "waited " + patience.toSeconds() + " s in vain for " + what + ".");
      }
      Thread.sleep(POLL_MILLIS);
    }
  }
}
