package io.ticks.benchmarks.internal;

import io.ticks.array.TelescopeArray;
import io.ticks.capture.CapturePipeline;
import io.ticks.engine.ResumableEngine;
import io.ticks.engine.model.Coincidences;
import io.ticks.engine.model.EngineSetup;
import io.ticks.engine.model.Policy;
import io.ticks.engine.model.Results;
import io.ticks.engine.model.Rule;
import io.ticks.intake.Intake;
import io.ticks.schemas.Incident;
import io.ticks.schemas.Summary;
import io.ticks.schemas.internal.binary.VarintWriter;
import io.ticks.schemas.internal.codec.CameraVerdict;
import io.ticks.schemas.internal.codec.LogEntry;
import io.ticks.simulator.Simulation;
import io.ticks.simulator.Truth;
import io.ticks.simulator.model.TruthRule;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** The engine alone, from records of the log to encoded coincidences, verdicts and snapshots. */
final class EngineBenchmark implements Results {
  private static final double BOARD_RATE_HZ = 14_000;
  private static final int TRIGGERS = 7_000_000;
  private static final int ROUNDS = 9;

  private record Logged(byte[] avro, long timestamp) {}

  private final TelescopeArray array;
  private final List<Logged> log = new ArrayList<>();
  private final VarintWriter encoded = new VarintWriter();
  private final long triggers;
  private final long trueCoincidences;

  private long found;

  /** Records the log that the connector would write. */
  private EngineBenchmark(int telescopes) {
    array = Load.array(telescopes);
    CapturePipeline pipeline =
        CapturePipeline.logging(
            array,
            (entry, timestamp) ->
                log.add(new Logged(entry.write(encoded.clear()).toArray(), timestamp)));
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
    triggers = simulation.stamped();
    trueCoincidences = truth.coincidences();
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
    ResumableEngine engine =
        new ResumableEngine(new EngineSetup(array, Rule.DEFAULT, Policy.DEFAULT), this, null);
    engine.goLive();
    for (int offset = 0; offset < log.size(); offset++) {
      Logged record = log.get(offset);
      engine.take(offset, LogEntry.read(ByteBuffer.wrap(record.avro())), record.timestamp());
      if (engine.isSnapshotDue()) {
        engine.snapshot();
      }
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
  public void verdicts(List<CameraVerdict> verdicts) {
    CameraVerdict.writeBatch(verdicts, encoded.clear());
  }

  @Override
  public void incident(Incident incident) {}

  @Override
  public void summary(Summary summary) {}
}
