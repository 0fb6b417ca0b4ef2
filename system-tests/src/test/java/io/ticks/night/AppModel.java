package io.ticks.night;

import io.ticks.array.Direction;
import io.ticks.array.TelescopeArray;
import io.ticks.engine.Engine;
import io.ticks.engine.Inputs;
import io.ticks.engine.MemoryStore;
import io.ticks.engine.model.EngineSetup;
import io.ticks.engine.model.Policy;
import io.ticks.engine.model.Rule;
import io.ticks.schemas.Observation;
import io.ticks.schemas.Pointing;
import io.ticks.schemas.Progress;
import io.ticks.schemas.Trigger;
import io.ticks.schemas.TriggerBatch;
import io.ticks.schemas.internal.binary.AvroBinary;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import org.apache.avro.io.DatumWriter;
import org.apache.avro.specific.SpecificDatumWriter;

/** The app's real routers and engines, with method calls for topics. */
final class AppModel {
  private static final DatumWriter<Trigger> TRIGGERS = new SpecificDatumWriter<>(Trigger.class);

  private static final DatumWriter<TriggerBatch> BATCHES =
      new SpecificDatumWriter<>(TriggerBatch.class);

  final Outcome outcome = new Outcome();

  private final List<EngineSetup> setups = new ArrayList<>();
  private final List<MemoryStore> stores = new ArrayList<>();
  private final List<Engine> engines = new ArrayList<>();
  private final List<Inputs> routers = new ArrayList<>();

  private int inputPartitions;
  private List<Map.Entry<Integer, byte[]>> held;

  AppModel(TelescopeArray array, Rule rule) {
    this(array, rule, Policy.DEFAULT, 1, 1);
  }

  AppModel(TelescopeArray array, Rule rule, Policy policy, int partitions, int slicePartitions) {
    for (int i = 0; i < slicePartitions; i++) {
      setups.add(new EngineSetup(array, rule, policy, slicePartitions, i));
      stores.add(new MemoryStore());
      engines.add(new Engine(setups.get(i), stores.get(i), outcome, this::deliver));
    }
    growTo(partitions);
  }

  /** Starts a router for each new input partition. */
  void growTo(int partitions) {
    while (routers.size() < partitions) {
      routers.add(router(routers.size()));
    }
    inputPartitions(partitions);
  }

  /** Learns that the input topics have so many partitions, perhaps before it has their routers. */
  void inputPartitions(int partitions) {
    inputPartitions = partitions;
    for (Inputs router : routers) {
      router.inputPartitions(partitions);
      router.flush();
    }
  }

  int routers() {
    return routers.size();
  }

  private Inputs router(int index) {
    EngineSetup setup = setups.get(0);
    return new Inputs(setup.array(), setup.rule(), setup.partitions(), index, this::deliver);
  }

  /** Leaves packets in the repartition topic until the next restart. */
  void holdPackets() {
    held = new ArrayList<>();
  }

  /** Reads each record as it is published. */
  Outcome play(List<InputRecord> records) {
    for (InputRecord record : records) {
      if (record.publishedMillis() > outcome.nowMillis) {
        idleUntil(record.publishedMillis() - 1);
        outcome.nowMillis = record.publishedMillis();
      }
      read(record);
    }
    idleUntil(outcome.nowMillis);
    return outcome;
  }

  /** Reads hours later, taking each board's two topics in bursts of any length, with restarts. */
  Outcome playShuffled(List<InputRecord> records, long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    Map<List<Object>, Deque<InputRecord>> topics = new LinkedHashMap<>();
    for (InputRecord record : records) {
      topics
          .computeIfAbsent(
              List.of(record.telescopeId(), record.value().getClass(), isBatched(record)),
              key -> new ArrayDeque<>())
          .add(record);
    }
    outcome.nowMillis = records.get(records.size() - 1).publishedMillis() + 3_600_000;
    List<Deque<InputRecord>> unread = new ArrayList<>(topics.values());
    while (!unread.isEmpty()) {
      Deque<InputRecord> topic = unread.get(random.nextInt(unread.size()));
      for (int burst = random.nextInt(1 << random.nextInt(12));
          burst >= 0 && !topic.isEmpty();
          burst--) {
        read(topic.remove());
      }
      unread.removeIf(Deque::isEmpty);
      if (topics.values().stream()
          .noneMatch(
              t ->
                  !t.isEmpty()
                      && (t.peek().value() instanceof Pointing
                          || t.peek().value() instanceof Observation))) {
        routers.get(0).pointingsRead(outcome.nowMillis);
      }
      routers.get(random.nextInt(routers.size())).flush();
      int engine = random.nextInt(engines.size());
      for (int steps = random.nextInt(200); steps > 0; steps--) {
        engines.get(engine).step();
      }
      if (random.nextInt(3) == 0) {
        restart();
      }
    }
    idleUntil(outcome.nowMillis);
    return outcome;
  }

  /** Reads all of one board's records, and works on them, before any of the next board's. */
  Outcome playBoardByBoard(List<InputRecord> records) {
    outcome.nowMillis += 3_600_000;
    routers.get(0).pointingsRead(outcome.nowMillis);
    for (InputRecord record :
        records.stream().sorted(Comparator.comparingInt(InputRecord::telescopeId)).toList()) {
      read(record);
      routers.forEach(Inputs::flush);
      work();
    }
    return outcome;
  }

  /** Commits, and replaces each engine by one that knows only its store. */
  void restart() {
    routers.forEach(Inputs::flush);
    for (int i = 0; i < engines.size(); i++) {
      engines.get(i).checkpoint();
      engines.set(i, new Engine(setups.get(i), stores.get(i), outcome, this::deliver));
    }
    List<Map.Entry<Integer, byte[]>> packets = held == null ? List.of() : held;
    held = null;
    packets.forEach(packet -> deliver(packet.getKey(), packet.getValue()));
  }

  /** Restarts with another array file and rule. */
  void restartWith(TelescopeArray array, Rule rule) {
    setups.replaceAll(
        old -> new EngineSetup(array, rule, old.policy(), old.partitions(), old.partition()));
    restart();
    routers.replaceAll(old -> router(routers.indexOf(old)));
  }

  /** Starts, for the first time or again, with this {@code --pointing}. */
  void startWith(Direction pointing, long wallMillis) {
    startWith(new Rule(100, 2, Map.of(), Set.of(), pointing), wallMillis);
  }

  void startWith(Rule rule, long wallMillis) {
    restartWith(setups.get(0).array(), rule);
    routers.get(0).started(wallMillis, rule.pointing());
  }

  void pointingsRead(long wallMillis) {
    routers.get(0).pointingsRead(wallMillis);
  }

  /** Has read all that there is at this time. */
  void idleUntil(long wallMillis) {
    pointingsRead(wallMillis);
    for (Inputs router : routers) {
      router.inputRead(inputPartitions, wallMillis);
      router.flush();
    }
    work();
  }

  private void deliver(int to, byte[] packet) {
    if (held != null) {
      held.add(Map.entry(to, packet));
    } else {
      engines.get(to).accept(packet);
    }
  }

  /** The first engine also decides the drafts of the others. */
  void work() {
    engines.forEach(Engine::stepUntilIdle);
    engines.get(0).stepUntilIdle();
  }

  /** What the stall watch sees of the first engine's subarray 1. */
  long workedMillis() {
    return engines.get(0).workedMillis().get(Set.of(1));
  }

  int storeEntries() {
    return stores.stream().mapToInt(MemoryStore::size).sum();
  }

  /** Each task's form follows from its session, so a restart may change it. */
  static boolean isBatched(InputRecord record) {
    return record.value() instanceof Trigger trigger && trigger.getSession() % 2 == 1;
  }

  static TriggerBatch batchOf(Trigger t) {
    return new TriggerBatch(
        t.getTelescopeId(),
        t.getSession(),
        t.getSequence(),
        t.getTaiSeconds(),
        t.getPpsCounter(),
        t.getTimeValid(),
        t.getSecondUncertain(),
        List.of(t.getNanoseconds()),
        List.of(t.getBusy()),
        List.of(t.getReadoutCounter()),
        List.of(t.getBusyCounter()),
        List.of(t.getClockCounter()),
        List.of(t.getBunchCounter()),
        List.of(t.getSpi()),
        List.of(0),
        List.of(t.getTriggerClass()),
        t.getReceiver());
  }

  void read(InputRecord record) {
    read(record, record.telescopeId() % routers.size());
  }

  /** Sends on what the routers hold, as at a commit. */
  void flush() {
    routers.forEach(Inputs::flush);
  }

  void read(InputRecord record, int partition) {
    Inputs input = routers.get(partition);
    if (record.value() instanceof Trigger trigger) {
      if (isBatched(record)) {
        input.batch(AvroBinary.write(BATCHES, batchOf(trigger)), 0);
      } else {
        input.trigger(AvroBinary.write(TRIGGERS, trigger), 0);
      }
    } else if (record.value() instanceof Progress progress) {
      input.progress(progress, outcome.nowMillis);
    } else if (record.value() instanceof Observation observation) {
      input.observation(observation, record.publishedMillis());
    } else {
      input.pointing((Pointing) record.value(), record.publishedMillis());
    }
  }
}
