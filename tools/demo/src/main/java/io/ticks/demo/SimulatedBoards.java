package io.ticks.demo;

import io.ticks.array.ArrayTable;
import io.ticks.array.Telescope;
import io.ticks.array.TelescopeArray;
import io.ticks.engine.model.Rule;
import io.ticks.schemas.Verdict;
import io.ticks.simulator.Emulator;
import io.ticks.simulator.RealTimeSender;
import io.ticks.simulator.Simulation;
import io.ticks.simulator.Truth;
import io.ticks.simulator.model.PlannedFault;
import io.ticks.simulator.model.Scenario;
import io.ticks.simulator.model.SentTrigger;
import io.ticks.simulator.model.TrueCoincidence;
import io.ticks.simulator.model.TruthRule;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Emulated boards under simulated showers, whose truth owes nothing to the engine. */
public final class SimulatedBoards implements DemoBoards {
  /** More than a window and a front's way across an array. */
  private static final long STEP_REACH_NANOS = 2 * Rule.MAX_WINDOW_NANOS;

  private final Scenario scenario;
  private final Rule rule;
  private final Consumer<String> messages;
  private final RecordDigest sent = new RecordDigest();
  private final SimulatedCameras cameras = new SimulatedCameras();
  private long comparedUntilNanos = Long.MAX_VALUE;
  private long lastStampNanos;
  private @Nullable Truth truth;
  private @Nullable Emulator emulator;
  private @Nullable RealTimeSender sender;

  public SimulatedBoards(Scenario scenario, Rule rule, Consumer<String> messages) {
    this.scenario = scenario;
    this.rule = rule;
    this.messages = messages;
  }

  @Override
  public TelescopeArray array() {
    return scenario.array();
  }

  @Override
  public Optional<Path> start(Path directory) throws IOException {
    if (rule.pointing() != null) {
      scenario.pointing(rule.pointing()).trackStepNanos(Rule.TRACK_STEP_NANOS);
    }
    Emulator boards = Emulator.onLoopback(scenario.onHostClock(), messages);
    emulator = boards;
    Simulation simulation = boards.simulation();
    long delayNanos =
        array().telescopes().stream().mapToLong(Telescope::delayNanos).reduce(0, Math::max);
    for (PlannedFault step : scenario.faults) {
      long earliestNanos =
          simulation.startNanos() + step.from().toNanos() + Math.min(0, step.size());
      comparedUntilNanos =
          Math.min(comparedUntilNanos, earliestNanos - STEP_REACH_NANOS - delayNanos);
    }
    simulation.onTrigger(this::stamped);
    truth =
        simulation.track(
            new TruthRule(
                rule.windowNanos(),
                rule.minTelescopes(),
                rule.minPerType(),
                rule.excludedClasses()),
            this::coincided);
    sender = boards.start();
    return Optional.of(
        Files.writeString(
            directory.resolve("demo-array.csv"), ArrayTable.formatAll(boards.array())));
  }

  private void stamped(SentTrigger trigger) {
    sent.trigger(
        trigger.telescopeId(), trigger.taiNanos(), trigger.readoutCounter(), trigger.busyCounter());
    cameras.hold(trigger);
    // A clock that has stepped far ahead must not put off the observation's end.
    long limitNanos = trigger.trueNanos() + 2 * Telescope.MAX_DELAY_NANOS;
    lastStampNanos = Math.max(lastStampNanos, Math.min(limitNanos, trigger.taiNanos()));
  }

  @Override
  public long firstStampNanos(long hostNanos) {
    return hostNanos;
  }

  @Override
  public long lastStampNanos() {
    return lastStampNanos;
  }

  private void coincided(TrueCoincidence coincidence) {
    if (coincidence.taiNanos() < comparedUntilNanos) {
      sent.coincidence(coincidence.subarray(), coincidence.taiNanos(), coincidence.telescopeIds());
    }
    cameras.coincided(coincidence);
  }

  @Override
  public long comparedUntilNanos() {
    return comparedUntilNanos;
  }

  @Override
  public void apply(List<Verdict> verdicts) {
    // The truth reports in batches; asking for its count makes it report all that it knows.
    Objects.requireNonNull(sender).apply(unused -> Objects.requireNonNull(truth).coincidences());
    verdicts.forEach(cameras::apply);
  }

  @Override
  public boolean awaitsVerdicts() {
    return cameras.isWaiting();
  }

  @Override
  public Optional<CameraTally> cameras() {
    return Optional.of(cameras.tally());
  }

  @Override
  public boolean finished() {
    return sender != null && sender.finished().isDone();
  }

  @Override
  public RecordDigest finish() {
    Objects.requireNonNull(sender).finish();
    return sent;
  }

  @Override
  public void close() throws IOException {
    if (emulator != null) {
      emulator.close();
    }
  }
}
