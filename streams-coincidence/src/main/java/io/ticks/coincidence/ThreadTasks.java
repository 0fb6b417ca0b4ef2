package io.ticks.coincidence;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.streams.errors.TaskMigratedException;

/**
 * The routers and engines of one stream thread. They share its transaction, so a router can hand
 * its packets straight to an engine among them. That saves writing them, reading them back, and the
 * wait for a second commit.
 */
final class ThreadTasks {
  /** A router keeps this much for an engine that is still reading its earlier packets. */
  private static final long MAX_HELD_BYTES = 16 << 20;

  /** {@code links} are by slice partition. The actions may be run from any task. */
  record RouterTask(List<PacketLink> links, Runnable flush, Consumer<Runnable> context) {}

  /** An engine's task. */
  static final class EngineTask {
    private final Consumer<byte[]> accept;
    private final Runnable work;
    private final Runnable checkpoint;
    private final Consumer<Runnable> context;

    /** Streams commits, and after a failed commit resets, only the tasks that it has called. */
    private boolean calledSinceCommit;

    EngineTask(
        Consumer<byte[]> accept, Runnable work, Runnable checkpoint, Consumer<Runnable> context) {
      this.accept = accept;
      this.work = work;
      this.checkpoint = checkpoint;
      this.context = context;
    }
  }

  private final List<RouterTask> routers = new ArrayList<>();
  private final Map<Integer, EngineTask> engines = new TreeMap<>();
  private boolean handedSinceCommit;

  /** Some of what these tasks have done is lost, so none of them may commit. */
  private boolean torn;

  void open(RouterTask router) {
    routers.add(router);
  }

  void open(int partition, EngineTask engine) {
    engines.put(partition, engine);
  }

  void close(RouterTask router) {
    closed(routers.removeIf(open -> open.links() == router.links()));
  }

  void close(EngineTask engine) {
    closed(engines.values().remove(engine));
  }

  private void closed(boolean wasOpen) {
    torn |= wasOpen && handedSinceCommit;
    if (routers.isEmpty() && engines.isEmpty()) {
      torn = false;
      handedSinceCommit = false;
    }
  }

  /**
   * Tells that the thread's transaction is aborted. Streams does that to close a single task, and
   * lets the others go on as if what they had written, or handed to it, were still there.
   */
  void aborted() {
    torn = !routers.isEmpty() || !engines.isEmpty();
  }

  /** Tells of a record that an engine has read from the repartition topic. */
  void arrived(int partition, Headers headers) {
    Header mark = headers.lastHeader(PacketLink.MARK);
    if (mark != null && mark.value() != null && mark.value().length == Long.BYTES) {
      long read = ByteBuffer.wrap(mark.value()).getLong();
      routers.forEach(router -> router.links().get(partition).arrived(read));
    }
  }

  /** Lets an engine that Streams has called take the packets that wait for it, and work. */
  void run(int partition, EngineTask engine) {
    engine.calledSinceCommit = true;
    hand(partition, engine);
    engine.work.run();
  }

  /** Passes on a router's full packets, so that it never runs far ahead of an engine beside it. */
  void pass(RouterTask router) {
    for (int partition = 0; partition < router.links().size(); partition++) {
      PacketLink link = router.links().get(partition);
      if (link.heldBytes() > 0) {
        EngineTask engine = engines.get(partition);
        if (engine != null) {
          feed(partition, engine);
        }
        if (engine == null || link.heldBytes() > MAX_HELD_BYTES) {
          link.sendHeld();
        }
      }
    }
  }

  private void feed(int partition, EngineTask engine) {
    if (engine.calledSinceCommit) {
      // Streams would blame a failure in here on the calling task alone.
      boolean wasTorn = torn;
      torn = true;
      engine.context.accept(
          () -> {
            if (hand(partition, engine)) {
              engine.work.run();
            }
          });
      torn = wasTorn;
    }
  }

  private boolean hand(int partition, EngineTask engine) {
    boolean any = false;
    for (RouterTask router : routers) {
      any |= router.links().get(partition).handTo(engine.accept);
    }
    handedSinceCommit |= any;
    return any;
  }

  /** Puts all that they hold into the transaction. Each task calls it, in no fixed order. */
  void beforeCommit() {
    if (torn) {
      throw new TaskMigratedException(
          "A task was closed in a transaction that it shared with others, so all begin again.");
    }
    routers.forEach(router -> router.context().accept(router.flush()));
    engines.forEach(this::feed);
    for (RouterTask router : routers) {
      router.context().accept(() -> router.links().forEach(PacketLink::sendHeld));
    }
    for (EngineTask engine : engines.values()) {
      if (engine.calledSinceCommit) {
        engine.context.accept(engine.checkpoint);
        engine.calledSinceCommit = false;
      }
    }
    handedSinceCommit = false;
  }
}
