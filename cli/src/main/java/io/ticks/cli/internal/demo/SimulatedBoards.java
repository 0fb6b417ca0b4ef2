package io.ticks.cli.internal.demo;

import io.ticks.array.TelescopeArray;
import io.ticks.array.internal.ArrayTable;
import io.ticks.engine.model.Rule;
import io.ticks.simulator.Emulator;
import io.ticks.simulator.RealTimeSender;
import io.ticks.simulator.Scenario;
import io.ticks.simulator.TruthRule;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Emulated boards under simulated showers, whose truth owes nothing to the engine. */
final class SimulatedBoards implements DemoBoards {
  private final Scenario scenario;
  private final Rule rule;
  private final PrintWriter err;
  private final Tally sent = new Tally();
  private @Nullable Emulator emulator;
  private @Nullable RealTimeSender sender;

  SimulatedBoards(Scenario scenario, Rule rule, PrintWriter err) {
    this.scenario = scenario;
    this.rule = rule;
    this.err = err;
  }

  @Override
  public TelescopeArray array() {
    return scenario.array();
  }

  @Override
  public void start(Path directory) throws IOException {
    if (rule.pointing() != null) {
      scenario.pointing(rule.pointing());
    }
    Emulator boards =
        Emulator.onLoopback(scenario.onHostClock(), line -> err.println("ticks: " + line));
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
    Path file =
        Files.writeString(
            directory.resolve("demo-array.csv"), ArrayTable.formatAll(boards.array()));
    err.println(
        "  Boards     emulated; try: ticks board --array '"
            + file.toString().replace("'", "'\\''")
            + "' status");
  }

  @Override
  public boolean finished() {
    return sender != null && sender.finished().isDone();
  }

  @Override
  public Tally finish() {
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
