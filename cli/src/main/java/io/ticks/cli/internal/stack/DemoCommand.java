package io.ticks.cli.internal.stack;

import io.ticks.archive.ReportFormat;
import io.ticks.archive.model.ObservationReport;
import io.ticks.array.InvalidFileException;
import io.ticks.array.TelescopeArray;
import io.ticks.cli.internal.Messages;
import io.ticks.cli.internal.StopSignal;
import io.ticks.cli.internal.option.ArrayOption;
import io.ticks.cli.internal.option.ClockStepOption;
import io.ticks.cli.internal.option.FormatOption;
import io.ticks.cli.internal.option.Rate;
import io.ticks.cli.internal.option.TargetOptions;
import io.ticks.cli.internal.print.Format;
import io.ticks.cli.internal.print.RecordPrinter;
import io.ticks.demo.Demo;
import io.ticks.demo.DemoBoards;
import io.ticks.demo.DemoObservations;
import io.ticks.demo.DemoResult;
import io.ticks.demo.ReplayedBoards;
import io.ticks.demo.SimulatedBoards;
import io.ticks.errors.InputException;
import io.ticks.schemas.Coincidence;
import io.ticks.simulator.model.Scenario;
import io.ticks.stack.LocalStack;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** {@code ticks demo}. */
@Command(
    name = "demo",
    description = {
      "Run the local stack with simulated or replayed boards, and check the result.",
      "It shows coincidences as they come, and ends by itself or on Ctrl-C with a summary and the report of its observation. It fails"
          + " unless Kafka holds exactly the triggers sent and the coincidences expected, and"
          + " its verdicts drop no trigger of a simulated shower."
    },
    footer = {
      "%nExamples: ticks demo --duration 10s",
      "          ticks demo --clock-step 3=118.8us",
      "          ticks demo --replay run.pcap --array array.csv"
    })
public final class DemoCommand implements Callable<Integer> {
  private static final Duration DEFAULT_DURATION = Duration.ofSeconds(30);
  private static final int DEFAULT_TELESCOPES = 4;

  private static final long REPLAYED_SHOWN_IN_FULL = 1000;

  @Option(
      names = "--duration",
      paramLabel = "TIME",
      description = "How long the boards trigger. Default: 30s, or the whole capture.")
  private @Nullable Duration duration;

  @Option(
      names = "--replay",
      arity = "1..*",
      paramLabel = "PCAP",
      description = "Send the bunches of this capture, or of its parts.")
  private @Nullable List<Path> capture;

  @Mixin private ArrayOption arrayOption;

  @Option(
      names = "--telescopes",
      paramLabel = "N",
      description = "With no --array, simulate this many on a 100 m grid. Default: 4.")
  private @Nullable Integer telescopes;

  @Option(
      names = "--rate",
      paramLabel = "RATE",
      description = "The simulated boards' mean trigger rate. Default: 1kHz.")
  private Rate rate = new Rate(1000);

  @Option(names = "--seed", paramLabel = "N", description = "The simulation's seed. Default: 1.")
  private long seed = 1;

  @Mixin private ClockStepOption clockStep;
  @Mixin private FormatOption format;
  @Mixin private StackOptions options;
  @Spec private CommandSpec spec;

  @Override
  public Integer call() throws IOException, InterruptedException, InvalidFileException {
    PrintWriter err = spec.commandLine().getErr();
    DemoResult outcome;
    try (DemoBoards boards = boards();
        StopSignal stop = StopSignal.listen();
        LocalStack stack = LocalStack.start(options, boards.array(), err::println);
        DemoObservations observations =
            new DemoObservations(stack.cluster(), boards, Messages.of(spec))) {
      outcome = run(boards, observations, stack, stop);
      // A summary among CSV or JSON lines would spoil them.
      PrintWriter out = format.format() == Format.TABLE ? spec.commandLine().getOut() : err;
      DemoPrinter.summarize(outcome, out);
      for (ObservationReport report : observations.reports()) {
        out.print("\n" + ReportFormat.TEXT.render(report));
        out.flush();
      }
      if (outcome.passed()) {
        stack.succeeded();
      }
    }
    return outcome.passed() ? 0 : 1;
  }

  private DemoResult run(
      DemoBoards boards, DemoObservations observations, LocalStack stack, StopSignal stop)
      throws IOException, InterruptedException, InvalidFileException {
    PrintWriter err = spec.commandLine().getErr();
    try (Demo demo = new Demo(stack, Messages.of(spec))) {
      List<Long> obsIds =
          observations.start(options.app().rule(boards.array()), options.app().policy());
      err.println(
          "  Observing  "
              + obsIds.stream().map(id -> "--obs-id " + id).collect(Collectors.joining(", ")));
      boards
          .start(stack.directory())
          .map(file -> file.toString().replace("'", "'\\''"))
          .ifPresent(
              file ->
                  err.println(
                      "  Boards     emulated; try: ticks board --array '" + file + "' status"));
      long shownInFull =
          format.format() != Format.TABLE
              ? Long.MAX_VALUE
              : capture != null ? REPLAYED_SHOWN_IN_FULL : 0;
      err.println(
          shownInFull == 0
              ? "A sample of the coincidences; Ctrl-C ends the run."
              : "Coincidences; Ctrl-C ends the run.");
      RecordPrinter printer =
          format.printer(Coincidence.getClassSchema(), spec.commandLine().getOut());
      return demo.run(
          boards, observations, stop::requested, new DemoPrinter(printer, shownInFull)::show);
    }
  }

  private DemoBoards boards() throws InvalidFileException {
    if (telescopes != null && (capture != null || arrayOption.file().isPresent())) {
      throw new InputException("--telescopes cannot go with --array or --replay; leave one out.");
    }
    if (capture != null && clockStep.isGiven()) {
      throw new InputException("--clock-step needs simulated boards; leave out it or --replay.");
    }
    if (capture != null) {
      return new ReplayedBoards(
          capture,
          arrayOption.optional().orElse(null),
          duration,
          options.app()::rule,
          options.app().policy(),
          Messages.of(spec));
    }
    TelescopeArray array = arrayOption.optional().map(DemoBoards::onLoopback).orElseGet(this::grid);
    TargetOptions.locateNow(options.app().rule(array).pointing(), Messages.of(spec));
    try {
      Scenario scenario =
          new Scenario(array)
              .trueSky()
              .seed(seed)
              .rateHz(rate.hertz())
              .duration(Objects.requireNonNullElse(duration, DEFAULT_DURATION));
      return new SimulatedBoards(
          clockStep.applyTo(scenario), options.app().rule(array), Messages.of(spec));
    } catch (IllegalArgumentException e) {
      throw new InputException(e);
    }
  }

  private TelescopeArray grid() {
    int count = Objects.requireNonNullElse(telescopes, DEFAULT_TELESCOPES);
    if (count < 1 || count > TelescopeArray.MAX_TELESCOPES) {
      throw new InputException(
          "--telescopes is " + count + "; give 1 to " + TelescopeArray.MAX_TELESCOPES + ".");
    }
    return DemoBoards.grid(count);
  }
}
