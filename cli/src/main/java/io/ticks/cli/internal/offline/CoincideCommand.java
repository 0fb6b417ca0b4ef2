package io.ticks.cli.internal.offline;

import io.ticks.array.InvalidFileException;
import io.ticks.array.TelescopeArray;
import io.ticks.array.internal.InputFile;
import io.ticks.capture.CaptureReader;
import io.ticks.cli.internal.InputException;
import io.ticks.cli.internal.option.ArrayOption;
import io.ticks.cli.internal.option.FormatOption;
import io.ticks.cli.internal.option.PolicyOptions;
import io.ticks.cli.internal.option.RuleOptions;
import io.ticks.cli.internal.print.RecordPrinter;
import io.ticks.engine.OfflineResults;
import io.ticks.engine.SortedSearch;
import io.ticks.engine.model.OfflineTrigger;
import io.ticks.engine.model.Policy;
import io.ticks.engine.model.Rule;
import io.ticks.schemas.Coincidence;
import java.io.PrintWriter;
import java.math.BigDecimal;
import java.math.MathContext;
import java.net.UnknownHostException;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code ticks coincide}. */
@Command(
    name = "coincide",
    description = {
      "Prints the coincidences in a capture or a triggers CSV, with no Kafka.",
      "Their rate and that of the expected accidentals go to standard error."
    })
public final class CoincideCommand implements Callable<Integer> {
  @Parameters(
      paramLabel = "FILE",
      description =
          "A capture, or a CSV with telescope_id, tai_seconds and nanoseconds and its rows in any"
              + " order; - is standard input.")
  private Path path;

  @Mixin private ArrayOption array;
  @Mixin private RuleOptions ruleOptions;
  @Mixin private FormatOption format;
  @Mixin private PolicyOptions policyOptions;
  @Spec private CommandSpec spec;

  private final IncidentTally incidents = new IncidentTally();

  @Override
  public Integer call() throws InvalidFileException, UnknownHostException {
    Rule rule = array.optional().map(ruleOptions::rule).orElseGet(ruleOptions::rule);
    Policy policy = policyOptions.policy();
    if (rule.pointing() != null && array.optional().isEmpty()) {
      throw new InputException("--pointing needs the telescopes' positions; give --array FILE.");
    }
    PrintWriter err = spec.commandLine().getErr();
    OfflineResults results;
    try (InputFile file = InputFile.open(path)) {
      results =
          CaptureReader.isCapture(file)
              ? searchCapture(file, rule, policy, err)
              : searchCsv(file, rule, err);
    }
    incidents.report(err);
    err.println("ticks: " + rates(results));
    return 0;
  }

  private OfflineResults searchCapture(InputFile file, Rule rule, Policy policy, PrintWriter err)
      throws InvalidFileException {
    TelescopeArray boards = CaptureInput.boards(array.optional(), path, err);
    CaptureInput input = new CaptureInput(file, boards, err);
    OfflineResults results;
    try (RecordPrinter printer = printer()) {
      results = new OfflineResults(printer::print, incidents);
      input.feed(CapturePipeline.searching(boards, rule, policy, results), true, () -> true);
    }
    input.report();
    return results;
  }

  private OfflineResults searchCsv(InputFile file, Rule rule, PrintWriter err)
      throws InvalidFileException, UnknownHostException {
    try (TriggerSorter sorter = new TriggerSorter()) {
      TelescopeArray telescopes = CsvInput.read(file, array.optional(), sorter, err);
      try (RecordPrinter printer = printer()) {
        OfflineResults results = new OfflineResults(printer::print, incidents);
        SortedSearch search = new SortedSearch(telescopes, rule, results);
        sorter.drain(
            row ->
                search.add(
                    row.telescopeId(),
                    new OfflineTrigger(
                        row.taiNanos(),
                        row.timeValid(),
                        row.busy(),
                        row.readoutCounter(),
                        row.busyCounter(),
                        row.spi())));
        search.finish();
        return results;
      }
    }
  }

  private RecordPrinter printer() {
    return format.printer(Coincidence.getClassSchema(), spec.commandLine().getOut());
  }

  private static String rates(OfflineResults results) {
    long found = results.coincidenceCount();
    String count = found + (found == 1 ? " coincidence" : " coincidences");
    double seconds = results.searchedNanos() / 1e9;
    if (seconds <= 0) {
      return count + "; too few triggers to give a rate or the accidentals.";
    }
    double chance = results.expectedAccidentals();
    return "%s in %s s: %s Hz. Expected accidentals: %s, or %s Hz."
        .formatted(
            count,
            rounded(seconds),
            rounded(found / seconds),
            rounded(chance),
            rounded(chance / seconds));
  }

  private static String rounded(double value) {
    return BigDecimal.valueOf(value).round(new MathContext(4)).stripTrailingZeros().toPlainString();
  }
}
