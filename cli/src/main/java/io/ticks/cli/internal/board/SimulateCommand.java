package io.ticks.cli.internal.board;

import io.ticks.array.ArrayTable;
import io.ticks.array.Target;
import io.ticks.array.TelescopeArray;
import io.ticks.cli.internal.Messages;
import io.ticks.cli.internal.StopSignal;
import io.ticks.cli.internal.option.ArrayOption;
import io.ticks.cli.internal.option.FaultOptions;
import io.ticks.cli.internal.option.Rate;
import io.ticks.cli.internal.option.TargetOptions;
import io.ticks.control.Addresses;
import io.ticks.engine.model.Rule;
import io.ticks.errors.FailureException;
import io.ticks.errors.InputException;
import io.ticks.simulator.Emulator;
import io.ticks.simulator.RealTimeSender;
import io.ticks.simulator.Simulation;
import io.ticks.simulator.Truth;
import io.ticks.simulator.model.Scenario;
import io.ticks.simulator.model.TruthRule;
import java.io.IOException;
import java.io.PrintWriter;
import java.net.Inet4Address;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Locale;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** {@code ticks simulate}. */
@Command(
    name = "simulate",
    description = {
      "Run emulated boards under simulated showers.",
      "Each sends from its address in the array file to its port, takes commands and serves SNMP."
          + " At the end it prints the triggers sent and the true coincidences among them."
    },
    footer = "%nExample: ticks simulate --array array.csv --rate 14kHz --duration 30s")
public final class SimulateCommand implements Callable<Integer> {
  private static final Duration NOTABLE_LAG = Duration.ofMillis(500);

  @Spec private CommandSpec spec;
  @Mixin private ArrayOption arrayOption;

  @Option(
      names = "--rate",
      paramLabel = "RATE",
      description =
          "The boards' mean trigger rate, up to 1MHz. Default: 1kHz, or CTAO's rates with --true-sky.")
  private @Nullable Rate rate;

  @Option(
      names = "--true-sky",
      description =
          "Simulate air showers, with a rate for each type of telescope, and not a bench's flat ones.")
  private boolean trueSky;

  @Option(
      names = "--duration",
      paramLabel = "TIME",
      description = "How long to run. Default: until Ctrl-C.")
  private @Nullable Duration duration;

  @Option(names = "--seed", paramLabel = "N", description = "The showers' seed. Default: 1.")
  private long seed = 1;

  @Mixin private TargetOptions target;

  @Option(
      names = "--window",
      paramLabel = "TIME",
      description = "The window for counting true coincidences. Default: 400ns.")
  private Duration window = Duration.ofNanos(Rule.DEFAULT.windowNanos());

  @Mixin private FaultOptions faults;

  @Option(
      names = "--power-up",
      description = "Start as after power-up, and send nothing until 'ticks board start'.")
  private boolean powerUp;

  @Option(
      names = "--write-array",
      paramLabel = "FILE",
      description = "Write the array with its command and SNMP ports to this file, for 'board'.")
  private @Nullable Path arrayOut;

  @Option(names = "--to", paramLabel = "HOST", description = "The receiver. Default: 127.0.0.1.")
  private String host = "127.0.0.1";

  @Option(names = "--allow-remote", description = "Allow addresses that are not on loopback.")
  private boolean allowRemote;

  @Override
  public Integer call() throws IOException {
    PrintWriter err = spec.commandLine().getErr();
    Scenario scenario = scenario();
    try (Emulator emulator = open(scenario, err);
        StopSignal stop = StopSignal.listen()) {
      Truth truth = emulator.simulation().track(TruthRule.window(window.toNanos()));
      announce(scenario.array(), emulator.array(), err);
      RealTimeSender sender = emulator.start();
      CompletableFuture.anyOf(sender.finished(), stop.future()).join();
      RealTimeSender.Report report = sender.finish();
      PrintWriter out = spec.commandLine().getOut();
      out.printf(Locale.ROOT, "triggers sent      %d%n", report.triggers());
      long coincidences = sender.get(unused -> truth.coincidences());
      out.printf(Locale.ROOT, "true coincidences  %d%n", coincidences);
      out.printf(
          Locale.ROOT,
          "rate achieved      %.0f Hz a board, %.0f Hz in all%n",
          report.triggersPerSecond() / scenario.array().telescopes().size(),
          report.triggersPerSecond());
      if (report.worstLag().compareTo(NOTABLE_LAG) > 0) {
        err.println(
            "ticks: warning: the boards fell up to %d ms behind the clock; lower --rate."
                .formatted(report.worstLag().toMillis()));
      }
      if (emulator.sendFailures() > 0) {
        err.println(
            "ticks: warning: %d datagrams found no receiver; is 'ticks serve' running with this array?"
                .formatted(emulator.sendFailures()));
      }
    }
    return 0;
  }

  private Scenario scenario() throws IOException {
    TelescopeArray array = arrayOption.required();
    if (window.toNanos() > Rule.MAX_WINDOW_NANOS) {
      throw new InputException("--window must be between 0ns and 10ms.");
    }
    if (arrayOut != null
        && Files.exists(arrayOut)
        && Files.isSameFile(arrayOut, arrayOption.file().orElseThrow())) {
      throw new InputException("--write-array would overwrite the array file; name another file.");
    }
    try {
      Scenario scenario = new Scenario(array);
      scenario.seed(seed).fromPowerUp(powerUp).onHostClock();
      if (trueSky) {
        scenario.trueSky().rateHz(Simulation.trueRateHz(array));
      }
      if (rate != null) {
        scenario.rateHz(rate.hertz());
      }
      if (duration != null) {
        scenario.duration(duration);
      }
      faults.applyTo(scenario);
      Target pointing = target.target();
      TargetOptions.locateNow(pointing, Messages.of(spec));
      return pointing == null ? scenario : scenario.pointing(pointing);
    } catch (IllegalArgumentException e) {
      throw new InputException(e);
    }
  }

  private Emulator open(Scenario scenario, PrintWriter err) {
    Inet4Address receiver = Addresses.host(host);
    if (!allowRemote) {
      requireLoopback(receiver);
      scenario.array().telescopes().forEach(telescope -> requireLoopback(telescope.address()));
    }
    try {
      return Emulator.open(
          scenario, receiver, allowRemote, text -> err.println("ticks: warning: " + text));
    } catch (IOException e) {
      throw new FailureException(e.getMessage() + ".", e);
    }
  }

  static void requireLoopback(Inet4Address address) {
    if (!address.isLoopbackAddress()) {
      throw new InputException(
          address.getHostAddress()
              + " is not on loopback; use 127.x addresses, or give --allow-remote.");
    }
  }

  private void announce(TelescopeArray asked, TelescopeArray bound, PrintWriter err)
      throws IOException {
    if (arrayOut != null) {
      Files.writeString(arrayOut, ArrayTable.formatAll(bound));
    } else if (!bound.equals(asked)) {
      err.println(
          "ticks: some boards take commands or SNMP on other ports than the usual ones;"
              + " --write-array FILE records them for 'ticks board'.");
    }
    err.println(
        "ticks: emulating %d boards, %s."
            .formatted(bound.telescopes().size(), powerUp ? "as after power-up" : "running"));
  }
}
