package io.ticks.coincidence.watch;

import java.time.Duration;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.apache.kafka.streams.CloseOptions;
import org.apache.kafka.streams.KafkaStreams;
import org.apache.kafka.streams.StreamsConfig;
import org.apache.kafka.streams.Topology;
import org.apache.kafka.streams.errors.StreamsUncaughtExceptionHandler.StreamThreadExceptionResponse;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Runs the topology in Kafka Streams, and can start that afresh. */
public final class StreamsRunner implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(StreamsRunner.class);
  private static final Duration CLOSE_TIMEOUT = Duration.ofSeconds(20);

  /** Completes when it first has its tasks. */
  public final CompletableFuture<Void> running = new CompletableFuture<>();

  private final Activity activity;
  private final Supplier<Topology> topology;
  private final Map<String, Object> config;
  private final Consumer<Throwable> failure;
  private volatile KafkaStreams streams;

  private volatile boolean stopping;
  private boolean closed;

  /** {@code failure} is told what has stopped it for good. */
  public StreamsRunner(
      Activity activity,
      Supplier<Topology> topology,
      Map<String, Object> config,
      Consumer<Throwable> failure) {
    this.activity = activity;
    this.topology = topology;
    this.config = config;
    this.failure = failure;
    streams = create();
  }

  private KafkaStreams create() {
    KafkaStreams created = new KafkaStreams(topology.get(), new StreamsConfig(config));
    created.setUncaughtExceptionHandler(this::failed);
    created.setStateListener((now, before) -> stateChanged(now));
    created.setGlobalStateRestoreListener(activity);
    return created;
  }

  public void start() {
    streams.start();
  }

  public boolean isRunning() {
    return streams.state() == KafkaStreams.State.RUNNING;
  }

  /** Gives up all threads and clients, and goes on from the last commit with new ones. */
  synchronized void restart() {
    if (closed) {
      return;
    }
    try {
      if (!stop()) {
        throw new IllegalStateException(
            "Kafka Streams is stuck and does not stop. Start the app again; it goes on from its last commit.");
      }
      stopping = false;
      streams = create();
      streams.start();
    } catch (RuntimeException e) {
      failure.accept(e);
    }
  }

  private boolean stop() {
    stopping = true;
    return streams.close(
        CloseOptions.timeout(CLOSE_TIMEOUT)
            .withGroupMembershipOperation(CloseOptions.GroupMembershipOperation.LEAVE_GROUP));
  }

  private void stateChanged(KafkaStreams.State state) {

    if (state == KafkaStreams.State.RUNNING) {
      running.complete(null);
    } else if (state == KafkaStreams.State.ERROR && !stopping) {
      failure.accept(new IllegalStateException("Kafka Streams stopped on an error; see its log."));
    }
  }

  private StreamThreadExceptionResponse failed(Throwable thrown) {
    Throwable cause = thrown;
    for (Throwable next = thrown; next != null; next = next.getCause()) {
      // Streams' own wrappers say where it happened, and the first cause below them says why.
      cause = cause.getClass().getName().startsWith("org.apache.kafka.streams.") ? next : cause;
    }
    if (Failures.isPassing(thrown) && !stopping) {
      LOG.warn("Starting a new stream thread after an outage or an aborted transaction", thrown);
      return StreamThreadExceptionResponse.REPLACE_THREAD;
    }
    if (!stopping) {
      failure.accept(cause);
    }
    return StreamThreadExceptionResponse.SHUTDOWN_CLIENT;
  }

  /** Says that failures from now on are those of stopping. */
  public void expectStop() {
    stopping = true;
  }

  /** Commits, and leaves the group so that other instances take over at once. */
  @Override
  public synchronized void close() {
    closed = true;
    stop();
  }
}
