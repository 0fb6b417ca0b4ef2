package io.ticks.cli.internal;

import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;

/**
 * Ctrl-C or SIGTERM as a request to stop. While one is open, the JVM lets the command finish its
 * work, and exits with the command's own status.
 */
public final class StopSignal implements AutoCloseable {
  private static final Duration PATIENCE = Duration.ofSeconds(90);
  private static volatile boolean signalled;

  private final CountDownLatch requested = new CountDownLatch(1);
  private final CompletableFuture<Void> future = new CompletableFuture<>();
  private final Thread command = Thread.currentThread();
  private final Thread hook = new Thread(this::holdShutdown, "stop-signal");

  private StopSignal() {}

  /** Starts listening. Call it on the thread that runs the command. */
  public static StopSignal listen() {
    StopSignal signal = new StopSignal();
    Runtime.getRuntime().addShutdownHook(signal.hook);
    return signal;
  }

  /** Ends the JVM with this status, whether or not a signal has begun to shut it down. */
  public static void exit(int status) {
    if (signalled) {
      Runtime.getRuntime().halt(status);
    }
    System.exit(status);
  }

  public boolean requested() {
    return requested.getCount() == 0;
  }

  /** Waits for the request, and says whether it came in time. */
  public boolean await(Duration timeout) throws InterruptedException {
    return requested.await(timeout.toNanos(), TimeUnit.NANOSECONDS);
  }

  /** Completes with the request. */
  public CompletableFuture<Void> future() {
    return future.copy();
  }

  /** Runs {@code action} on another thread when the request comes. */
  @SuppressWarnings("FutureReturnValueIgnored") // A failure has nobody to be reported to.
  public void onRequest(Runnable action) {
    future.thenRun(action);
  }

  private void holdShutdown() {
    signalled = true;
    requested.countDown();
    future.complete(null);
    try {
      command.join(PATIENCE.toMillis());
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  @Override
  public void close() {
    try {
      Runtime.getRuntime().removeShutdownHook(hook);
    } catch (IllegalStateException shuttingDown) {
      // The hook has started, and waits for exit().
    }
  }
}
