package io.ticks.benchmarks.internal;

import io.ticks.array.Telescope;
import io.ticks.array.TelescopeArray;
import io.ticks.simulator.model.SentTrigger;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;

/** A camera for each of {@link Load#array}'s telescopes, all on one thread. */
final class LoadCameras implements AutoCloseable {
  private static final long FLUSH_CHECK_MILLIS = 10;

  private final List<LoadCamera> cameras = new ArrayList<>();
  private final Selector selector = Selector.open();
  private volatile boolean stopping;

  LoadCameras(TelescopeArray array) throws IOException {
    for (Telescope telescope : array.telescopes()) {
      cameras.add(new LoadCamera(telescope.id()));
    }
  }

  LoadCamera get(int telescopeId) {
    return cameras.get(telescopeId - 1);
  }

  void record(SentTrigger trigger) {
    get(trigger.telescopeId()).record(trigger);
  }

  void connect(InetSocketAddress gateway) throws IOException {
    for (LoadCamera camera : cameras) {
      camera.connect(gateway, selector);
    }
  }

  /** Follows the boards' clocks until {@link #stop}, and then gives how many were asked for. */
  Future<Long> start(Load load) {
    FutureTask<Long> running = new FutureTask<>(() -> run(load));
    new Thread(running, "cameras").start();
    return running;
  }

  private long run(Load load) throws IOException {
    while (!stopping) {
      selector.select(FLUSH_CHECK_MILLIS);
      for (SelectionKey key : selector.selectedKeys()) {
        ((LoadCamera) key.attachment()).read();
      }
      selector.selectedKeys().clear();
      for (LoadCamera camera : cameras) {
        camera.flushIfDue(load.boardNanos());
      }
    }
    return cameras.stream().mapToLong(LoadCamera::positives).sum();
  }

  /** The read-out triggers of all. */
  long sent() {
    return cameras.stream().mapToLong(LoadCamera::sent).sum();
  }

  void stop() {
    stopping = true;
  }

  @Override
  public void close() throws IOException {
    stopping = true;
    selector.close();
    for (LoadCamera camera : cameras) {
      camera.close();
    }
  }
}
