package io.ticks.demo;

import io.ticks.array.TelescopeArray;
import io.ticks.array.internal.ArrayTable;
import io.ticks.engine.model.Rule;
import io.ticks.simulator.Emulator;
import io.ticks.simulator.RealTimeSender;
import io.ticks.simulator.model.Scenario;
import io.ticks.simulator.model.TruthRule;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Emulated boards under simulated showers, whose truth owes nothing to the engine. */
public final class SimulatedBoards implements DemoBoards {
  private final Scenario scenario;
  private final Rule rule;
  private final Consumer<String> messages;
  private final RecordDigest sent = new RecordDigest();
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
      scenario.pointing(rule.pointing());
    }
    Emulator boards = Emulator.onLoopback(scenario.onHostClock(), messages);
    emulator = boards;
    boards
        .simulation()
        .onTrigger(
            t -> sent.trigger(t.telescopeId(), t.taiNanos(), t.readoutCounter(), t.busyCounter()));
    boards
        .simulation()
        .track(
            new TruthRule(
                rule.windowNanos(),
                rule.minTelescopes(),
                rule.minPerType(),
                rule.excludedClasses()),
            c -> sent.coincidence(c.subarray(), c.taiNanos(), c.telescopeIds()));
    sender = boards.start();
    return Optional.of(
        Files.writeString(
            directory.resolve("demo-array.csv"), ArrayTable.formatAll(boards.array())));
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
