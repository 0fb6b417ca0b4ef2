package io.ticks.benchmarks.internal;

import io.ticks.array.TelescopeArray;
import io.ticks.capture.CapturePipeline;
import io.ticks.engine.Engine;
import io.ticks.engine.Inputs;
import io.ticks.engine.MemoryStore;
import io.ticks.engine.model.Coincidences;
import io.ticks.engine.model.EngineSetup;
import io.ticks.engine.model.Policy;
import io.ticks.engine.model.Results;
import io.ticks.engine.model.Rule;
import io.ticks.intake.Intake;
import io.ticks.schemas.Incident;
import io.ticks.schemas.Summary;
import io.ticks.schemas.internal.binary.VarintWriter;
import io.ticks.simulator.Simulation;
import io.ticks.simulator.Truth;
import io.ticks.simulator.model.TruthRule;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** The engine alone, from packets to encoded coincidences, verdicts and checkpoints. */
final class EngineBenchmark implements Results {
  private static final double BOARD_RATE_HZ = 14_000;
  private static final int TRIGGERS = 7_000_000;
  private static final int ROUNDS = 9;
  private static final int TICKS_PER_COMMIT = 3;

  private final TelescopeArray array;
  private final List<List<byte[]>> commits = new ArrayList<>();
  private final List<byte[]> packets = new ArrayList<>();
  private final Inputs inputs;
  private final VarintWriter encoded = new VarintWriter();
  private final long triggers;
  private final long trueCoincidences;
  private long ticks;
  private long found;

  /** Records the packets that a router would send. */
  private EngineBenchmark(int telescopes) {
    array = Load.array(telescopes);
    inputs = new Inputs(array, Rule.DEFAULT, 1, 0, (partition, packet) -> packets.add(packet));
    inputs.pointingsRead(Long.MAX_VALUE);

    CapturePipeline pipeline = CapturePipeline.routing(array, inputs, this::afterTick);
    double rateHz = BOARD_RATE_HZ * telescopes;
    Simulation simulation =
        new Simulation(
            Load.scenario(array, rateHz, Duration.ofSeconds(Math.round(TRIGGERS / rateHz))),
            (board, taiNanos, datagram, length) ->
                pipeline.datagram(
                    array.telescopes().get(board).id(), taiNanos, Arrays.copyOf(datagram, length)));
    Truth truth = simulation.track(TruthRule.window(Rule.DEFAULT.windowNanos()));
    while (!simulation.isFinished()) {
      simulation.advanceBy(Intake.TICK_MILLIS * 1_000_000);
    }
    pipeline.finish();
    commit();
    triggers = simulation.stamped();
    trueCoincidences = truth.coincidences();
  }

  private void afterTick() {
    if (++ticks % TICKS_PER_COMMIT == 0) {
      commit();
    }
  }

  private void commit() {
    inputs.flush();
    commits.add(List.copyOf(packets));
    packets.clear();
  }

  static List<Row> run() {
    EngineBenchmark small = new EngineBenchmark(10);
    EngineBenchmark large = new EngineBenchmark(100);
    double[][] nanos = new double[2][ROUNDS];
    for (int round = 0; round < ROUNDS; round++) {
      nanos[0][round] = small.nanosPerTrigger();
      nanos[1][round] = large.nanosPerTrigger();
    }
    Arrays.sort(nanos[0]);
    Arrays.sort(nanos[1]);
    double at10 = nanos[0][ROUNDS / 2];
    double at100 = nanos[1][ROUNDS / 2];
    boolean exact = small.found == small.trueCoincidences && large.found == large.trueCoincidences;
    return List.of(
        new Row(
            "Engine at 100 telescopes",
            at100,
            at10,
            "ns/trigger",
            "<= 1.5x",
            exact && at100 <= 1.5 * at10,
            Row.text(
                "against 10, at 14 kHz each; median of %d; found %d of %d",
                ROUNDS, large.found, large.trueCoincidences)));
  }

  private double nanosPerTrigger() {
    found = 0;
    long start = System.nanoTime();
    Engine engine =
        new Engine(new EngineSetup(array, Rule.DEFAULT, Policy.DEFAULT), new MemoryStore(), this);
    for (List<byte[]> commit : commits) {
      commit.forEach(engine::accept);
      engine.stepUntilIdle();
      engine.checkpoint();
    }
    engine.finish();
    return (double) (System.nanoTime() - start) / triggers;
  }

  @Override
  public void coincidences(Coincidences batch) {
    batch.writeBatch(encoded.clear());
    found += batch.size();
  }

  // Whatever goes wrong shows as coincidences missing from the count.

  @Override
  public void verdict(int telescopeId, boolean keepAll, VarintWriter avro) {}

  @Override
  public void incident(Incident incident) {}

  @Override
  public void summary(Summary summary) {}
}
