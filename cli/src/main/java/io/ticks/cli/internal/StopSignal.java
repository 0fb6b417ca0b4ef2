package io.ticks.cli.internal;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandleProxies;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;

/**
 * Ctrl-C, SIGTERM or a hang-up as a request to stop, so that a command finishes its work in its own
 * order and exits with its own status. A second Ctrl-C ends the JVM at once.
 *
 * <p>A shutdown hook would not do: it runs at the same time as the hooks of Connect and Jetty.
 */
public final class StopSignal implements AutoCloseable {
  private static final List<String> SIGNALS = List.of("INT", "TERM", "HUP");
  private static final int INTERRUPTED_STATUS = 130;

  /** Wrappers such as {@code timeout} deliver one Ctrl-C twice. */
  private static final long ECHO_NANOS = 1_000_000_000;

  private final CountDownLatch requested = new CountDownLatch(1);
  private final CompletableFuture<Void> future = new CompletableFuture<>();
  private final Map<String, Object> earlierHandlers = new HashMap<>();
  private long requestedNanos;

  private StopSignal() {}

  /** Listens until it is closed. */
  public static StopSignal listen() {
    StopSignal stop = new StopSignal();
    for (String name : SIGNALS) {
      stop.earlierHandlers.put(name, install(name, handler(() -> stop.receive(name))));
    }
    return stop;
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
    future.thenRunAsync(action);
  }

  @Override
  public void close() {
    earlierHandlers.forEach(StopSignal::install);
  }

  private synchronized void receive(String name) {
    if (!requested()) {
      requestedNanos = System.nanoTime();
      requested.countDown();
      future.complete(null);
    } else if (name.equals("INT") && System.nanoTime() - requestedNanos > ECHO_NANOS) {
      Runtime.getRuntime().halt(INTERRUPTED_STATUS);
    }
  }

  // Every JDK exports sun.misc.Signal, but naming it draws a warning that cannot be suppressed.
  private static Object handler(Runnable action) {
    try {
      MethodHandle run =
          MethodHandles.publicLookup()
              .findVirtual(Runnable.class, "run", MethodType.methodType(void.class))
              .bindTo(action);
      return MethodHandleProxies.asInterfaceInstance(
          Class.forName("sun.misc.SignalHandler"),
          MethodHandles.dropArguments(run, 0, Object.class));
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("this Java lacks the module jdk.unsupported", e);
    }
  }

  /** Returns the handler that it replaces. */
  private static Object install(String name, Object handler) {
    try {
      Class<?> signal = Class.forName("sun.misc.Signal");
      return signal
          .getMethod("handle", signal, Class.forName("sun.misc.SignalHandler"))
          .invoke(null, signal.getConstructor(String.class).newInstance(name), handler);
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("cannot handle SIG" + name, e);
    }
  }
}
