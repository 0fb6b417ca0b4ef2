package io.ticks.stack;

import io.ticks.errors.ErrorText;
import io.ticks.errors.FailureException;
import java.util.Deque;
import java.util.concurrent.ConcurrentLinkedDeque;

/** Parts to close in the reverse of the order in which they started, whichever of them fails. */
public final class Teardown implements AutoCloseable {
  private final Deque<AutoCloseable> parts = new ConcurrentLinkedDeque<>();

  public <T extends AutoCloseable> T add(T part) {
    parts.push(part);
    return part;
  }

  /** Closes what has started, without hiding the failure that is the reason. */
  public void closeAfter(Throwable failure) {
    try {
      close();
    } catch (RuntimeException e) {
      failure.addSuppressed(e);
    }
  }

  @Override
  public void close() {
    FailureException first = null;
    for (AutoCloseable part = parts.poll(); part != null; part = parts.poll()) {
      try {
        part.close();
      } catch (Exception e) {
        if (first == null) {
          first = new FailureException("could not stop cleanly: " + ErrorText.describe(e), e);
        } else {
          first.addSuppressed(e);
        }
      }
    }
    if (first != null) {
      throw first;
    }
  }
}
