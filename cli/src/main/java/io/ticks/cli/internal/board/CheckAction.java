package io.ticks.cli.internal.board;

import io.ticks.control.BoardCheck;
import io.ticks.control.BoardEndpoint;
import io.ticks.control.BoardRequest;
import io.ticks.control.BoardSetup;
import io.ticks.control.CheckFindings;
import io.ticks.control.ControlSettings;
import io.ticks.errors.FailureException;
import io.ticks.errors.InputException;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParentCommand;

/** {@code ticks board check}. */
@Command(
    name = "check",
    description = {
      "Test one board against what ticks-kafka assumes of it, and save a capture.",
      "It takes about 20 s, resets the board, fires its camera, and leaves it in standby. The exit"
          + " status is 1 if the board differs, or the check cannot finish."
    })
final class CheckAction implements Callable<Integer> {
  @ParentCommand private BoardCommand parent;
  @Mixin private DestinationOptions destination;

  @Option(
      names = "--out",
      paramLabel = "FILE",
      description = "The capture, which must be new. Default: board-check-TIME.pcap.")
  private @Nullable Path out;

  @Option(
      names = {"-y", "--yes"},
      description = "Do not ask first.")
  private boolean yes;

  @Override
  public Integer call() throws IOException, InterruptedException {
    parent.options().refuseDryRun("'check'");
    ControlSettings settings = parent.options().settings();
    BoardSetup setup = destination.setup(BoardRequest.spi(true), BoardRequest.throttleOff());
    List<BoardEndpoint> boards = parent.options().targets(parent.err());
    if (boards.size() != 1) {
      throw new InputException("'check' takes one board; choose it with --only ID.");
    }
    String now = Instant.now().truncatedTo(ChronoUnit.SECONDS).toString().replaceAll("[-:]", "");
    Path capture = out == null ? Path.of("board-check-" + now + ".pcap") : out;
    if (Files.exists(capture)) {
      throw new InputException(capture + " exists; give --out a new file.");
    }
    if (!yes) {
      ask(boards.get(0));
    }
    CheckFindings findings =
        BoardCheck.run(
            boards.get(0),
            setup,
            settings,
            capture,
            line -> parent.err().println("ticks: warning: " + line));
    for (CheckFindings.Finding finding : findings.all()) {
      String outcome = finding.outcome().name().toLowerCase(Locale.ROOT).replace('_', ' ');
      parent.out().printf("%-9s  %s: %s%n", outcome, finding.assumption().text(), finding.detail());
    }
    parent
        .err()
        .println(
            "ticks: saved "
                + capture
                + "; please send it to us with these lines. Run 'start' before you take data.");
    if (findings.obstacle().isPresent()) {
      throw new FailureException(
          "the check of " + boards.get(0) + " did not finish: " + findings.obstacle().get());
    }
    return findings.all().stream().anyMatch(f -> f.outcome() == CheckFindings.Outcome.DIFFERS)
        ? 1
        : 0;
  }

  private void ask(BoardEndpoint board) throws IOException {
    parent
        .err()
        .print(
            "This resets " + board + ", changes its settings and fires its camera. Go on? [y/N] ");
    parent.err().flush();
    String answer =
        new BufferedReader(new InputStreamReader(System.in, StandardCharsets.UTF_8)).readLine();
    if (answer == null || !answer.strip().matches("(?i)y(es)?")) {
      parent.err().println();
      throw new InputException("the board was left alone; answer y, or give --yes.");
    }
  }
}
