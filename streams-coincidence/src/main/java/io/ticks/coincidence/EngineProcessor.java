package io.ticks.coincidence;

import io.ticks.engine.Engine;
import io.ticks.engine.model.EngineSetup;
import io.ticks.engine.model.EngineStore;
import java.time.Duration;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.processor.api.Processor;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.state.KeyValueStore;
import org.jspecify.annotations.Nullable;

/** The second stage: it runs the {@link Engine} of one slice partition. */
final class EngineProcessor implements Processor<Destination, byte[], Destination, byte[]> {
  static final String STORE = "engine";
  static final String HOOK = "engine-commit";

  /** One packet can unblock hours of work, which must not all fall into one transaction. */
  private static final Duration TURN = Duration.ofMillis(50);

  /** Shorter than the time between commits, so that Streams calls the engine before each. */
  private static final Duration LOOK = Duration.ofMillis(10);

  private record StreamsStore(KeyValueStore<Bytes, byte[]> store) implements EngineStore {
    @Override
    public byte @Nullable [] get(byte[] key) {
      return store.get(Bytes.wrap(key));
    }

    @Override
    public void put(byte[] key, byte @Nullable [] value) {
      store.put(Bytes.wrap(key), value);
    }

    @Override
    public void removeAll(byte[] prefix) {
      try (var entries = store.prefixScan(prefix, new ByteArraySerializer())) {
        entries.forEachRemaining(entry -> store.put(entry.key, null));
      }
    }
  }

  private final Wiring wiring;
  private final Schedules schedules = new Schedules();
  private Engine engine;
  private CommitPace.Task pace;
  private ThreadTasks tasks;
  private ThreadTasks.EngineTask task;
  private int partition;
  private boolean changed;
  private boolean finished;

  EngineProcessor(Wiring wiring) {
    this.wiring = wiring;
  }

  @Override
  public void init(ProcessorContext<Destination, byte[]> context) {
    AppSettings settings = wiring.settings();
    partition = context.taskId().partition();
    finished = false;
    Publisher publisher = new Publisher(context, settings, wiring.wire(), wiring.metrics());
    publisher.resolveSchemas();
    EngineSetup setup =
        new EngineSetup(
            settings.array(),
            settings.rule(),
            settings.policy(),
            settings.slicePartitions(),
            partition);
    engine =
        new Engine(
            setup,
            new StreamsStore(context.getStateStore(STORE)),
            publisher,
            (to, packet) -> publisher.packet(to, packet, new RecordHeaders()));
    wiring.activity().engineOpened(partition);
    task =
        new ThreadTasks.EngineTask(
            this::accept, this::work, this::checkpoint, CommitHook.contextOf(context));
    tasks = wiring.tasks().get();
    tasks.open(partition, task);
    schedules.every(context, LOOK, nowMillis -> tasks.run(partition, task));
    pace = wiring.pace().join(context, schedules);
    CommitHook.install(context, HOOK, tasks::beforeCommit);
  }

  @Override
  public void process(Record<Destination, byte[]> record) {
    pace.read(record.timestamp());
    accept(record.value());
    tasks.arrived(partition, record.headers());
    tasks.run(partition, task);
  }

  private void accept(byte[] packet) {
    engine.accept(packet);
    changed = true;
  }

  private void work() {
    long deadlineNanos = System.nanoTime() + TURN.toNanos();
    while (System.nanoTime() - deadlineNanos < 0 && engine.step()) {
      changed = true;
    }
    long endMillis = wiring.activity().inputEndMillis();
    if (endMillis != 0 && !finished && engine.hasRead(endMillis)) {
      engine.finish();
      finished = true;
      changed = true;
    }
  }

  private void checkpoint() {
    pace.committing();
    if (changed) {
      engine.checkpoint();
      changed = false;
      wiring.metrics().engine(partition, engine.clockMillis(), engine.openTriggers());
      wiring
          .activity()
          .engineWorked(partition, engine.workedMillis(), finished && engine.hasAllDrafts());
    }
  }

  @Override
  public void close() {
    schedules.cancel();
    if (tasks != null) {
      tasks.close(task);
    }
    wiring.activity().engineClosed(partition);
    wiring.metrics().engineClosed(partition);
  }
}
