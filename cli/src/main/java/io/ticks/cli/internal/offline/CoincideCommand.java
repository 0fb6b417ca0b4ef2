package io.ticks.cli.internal.offline;

import io.ticks.archive.StoredExport;
import io.ticks.archive.model.SearchSettings;
import io.ticks.array.InvalidFileException;
import io.ticks.array.Telescope;
import io.ticks.array.TelescopeArray;
import io.ticks.array.Track;
import io.ticks.capture.TriggerSource;
import io.ticks.cli.internal.StopSignal;
import io.ticks.cli.internal.option.ArrayOption;
import io.ticks.cli.internal.option.FormatOption;
import io.ticks.cli.internal.option.PolicyOptions;
import io.ticks.cli.internal.option.RuleOptions;
import io.ticks.cli.internal.option.TargetOptions;
import io.ticks.cli.internal.print.AbsentFields;
import io.ticks.cli.internal.print.Format;
import io.ticks.cli.internal.print.RecordPrinter;
import io.ticks.engine.OfflineResults;
import io.ticks.engine.model.Policy;
import io.ticks.engine.model.Rule;
import io.ticks.errors.InputException;
import io.ticks.schemas.Coincidence;
import java.math.BigDecimal;
import java.math.MathContext;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code ticks coincide}. */
@Command(
    name = "coincide",
    description = {
      "Prints the coincidences in a capture, a triggers CSV or an export, with no Kafka.",
      "An export is searched with its own settings, but for those that are given here.",
      "Their rate and that of the expected accidentals go to standard error."
    })
public final class CoincideCommand implements Callable<Integer> {
  @Parameters(
      arity = "1..*",
      paramLabel = "FILE",
      description =
          "An export's folder, a capture or its parts, or CSV files with telescope_id, tai_seconds and nanoseconds and their rows in any order; - is standard input.")
  private List<Path> paths;

  @Option(
      names = "--out",
      paramLabel = "DIR",
      description =
          "For an export: write new tables and a report here, and print only if --format is given.")
  private @Nullable Path out;

  @Mixin private ArrayOption array;
  @Mixin private RuleOptions ruleOptions;
  @Mixin private FormatOption format;
  @Mixin private PolicyOptions policyOptions;
  @Spec private CommandSpec spec;

  @Override
  public Integer call() throws InvalidFileException {
    ProgressBar progress = new ProgressBar(spec.commandLine().getErr());
    Optional<StoredExport> export = ExportOverrides.open(paths, progress);
    if (export.isPresent()) {
      searchAgain(export.get(), progress);
    } else if (spec.commandLine().getParseResult().hasMatchedOption("--out")) {
      throw new InputException(
          "--out is only for an export; for other files, give --format and redirect the output.");
    } else {
      search(progress);
    }
    return 0;
  }

  private void searchAgain(StoredExport export, ProgressBar progress) {
    ExportOverrides overrides =
        new ExportOverrides(export.settings(), spec.commandLine().getParseResult());
    List<Telescope> telescopes =
        overrides.isGiven("--array", "--positions")
            ? overrides.telescopes(array.required(), progress)
            : export.settings().observation().telescopes();
    SearchSettings settings =
        overrides.settings(
            telescopes,
            policyOptions.check(ruleOptions.rule(new TelescopeArray(telescopes))),
            policyOptions.policy());
    TargetOptions.locate(
        settings.observation().rule().pointing(),
        settings.observation().startNanos(),
        progress::say);
    Path folder = overrides.isGiven("--out") ? out : null;
    progress.resultsFollow();
    OfflineResults results;
    try (StopSignal stop = StopSignal.listen();
        RecordPrinter printer =
            folder == null || overrides.isGiven("--format")
                ? format.printer(Coincidence.getClassSchema(), spec.commandLine().getOut())
                : null) {
      stop.onRequest(Thread.currentThread()::interrupt);
      Consumer<Coincidence> print = printer == null ? found -> {} : printer::print;
      results =
          folder == null
              ? export.search(settings, print)
              : export.searchInto(folder, settings, print);
    }
    progress.say(rates(results));
  }

  private void search(ProgressBar progress) throws InvalidFileException {
    Rule rule =
        policyOptions.check(array.optional().map(ruleOptions::rule).orElseGet(ruleOptions::rule));
    Policy policy = policyOptions.policy();
    if (rule.pointing() != null && array.optional().isEmpty()) {
      throw new InputException(
          (rule.pointing() instanceof Track ? "--track" : "--pointing")
              + " needs the telescopes' positions; give --array FILE.");
    }
    try (TriggerSource source = TriggerSource.open(paths, array.optional(), progress)) {
      progress.resultsFollow();
      OfflineResults results;
      try (RecordPrinter printer =
          format.printer(Coincidence.getClassSchema(), spec.commandLine().getOut())) {
        // A table shows no counters.
        Set<String> absent = format.format() == Format.TABLE ? Set.of() : source.absentCounters();
        AtomicBoolean located = new AtomicBoolean();
        results =
            source.search(
                rule,
                policy,
                found -> {
                  long nanos = found.getTaiSeconds() * 1_000_000_000;
                  if (located.getAndSet(true)) {
                    TargetOptions.requireUpAt(rule.pointing(), nanos);
                  } else {
                    TargetOptions.locate(rule.pointing(), nanos, progress::say);
                  }
                  printer.print(absent.isEmpty() ? found : AbsentFields.blank(found, absent));
                });
      }
      if (results.pointingFault().isPresent()) {
        throw new InputException(results.pointingFault().get());
      }
      source.report();
      progress.say(rates(results));
    }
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
