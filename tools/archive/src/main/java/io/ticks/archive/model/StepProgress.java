package io.ticks.archive.model;

import io.ticks.errors.FailureException;
import java.util.function.Consumer;

/**
 * Says how far a long step has come, at most once a second and once in each tenth. An interrupt
 * ends the step.
 */
public final class StepProgress {
  private static final long PAUSE_NANOS = 1_000_000_000;

  private final String step;
  private final long total;
  private final Consumer<String> lines;
  private long saidNanos = System.nanoTime();
  private long done;
  private long next;
  private long saidDone;

  public StepProgress(String step, long total, Consumer<String> lines) {
    this.step = step;
    this.total = Math.max(1, total);
    this.lines = lines;
  }

  public void advance() {
    if (++done >= next) {
      if (Thread.currentThread().isInterrupted()) {
        throw new FailureException("stopped while " + step + ".");
      }
      next = done + Math.min(100_000, total / 100);
      if (System.nanoTime() - saidNanos >= PAUSE_NANOS && done - saidDone >= total / 10) {
        saidDone = done;
        saidNanos = System.nanoTime();

        lines.accept(step + ": " + Math.min(100, 100 * done / total) + "%");
      }
    }
  }
}
