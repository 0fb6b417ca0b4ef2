package io.ticks.cli.internal.archive;

import io.ticks.archive.model.ExportFormat;
import io.ticks.archive.model.ExportRequest;
import io.ticks.archive.model.ObservationReport;
import io.ticks.archive.model.Selection;
import io.ticks.archive.model.Stretch;
import io.ticks.cli.internal.Messages;
import io.ticks.cli.internal.option.TaiText;
import io.ticks.errors.FailureException;
import io.ticks.protocol.LeapSeconds;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** {@code ticks export}. */
@Command(
    name = "export",
    description = {
      "Write an observation's events and triggers as tables, under CTAO's names.",
      "If the observation is unfinished or records are missing, the files say so and the exit status is 1."
    },
    footer = "%nExample: ticks export --obs-id 101 --format parquet --out obs-101")
public final class ExportCommand implements Callable<Integer> {
  @Option(
      names = "--out",
      required = true,
      paramLabel = "DIR",
      description = "The folder for the tables, which is created if need be.")
  private Path out;

  @Option(
      names = "--overwrite",
      description = "Replace files there even if they may hold what the new ones lack.")
  private boolean overwrite;

  @Option(
      names = "--format",
      paramLabel = "FORMAT",
      description = "ecsv or parquet. Default: ecsv.")
  private ExportFormat format = ExportFormat.ECSV;

  @Option(
      names = "--since",
      paramLabel = "TIME",
      description = "Only triggers stamped from this time on, and their events.")
  private @Nullable String since;

  @Option(
      names = "--until",
      paramLabel = "TIME",
      description = "Only triggers stamped before this time, and their events.")
  private @Nullable String until;

  @Option(
      names = "--telescopes",
      paramLabel = "ID",
      split = ",",
      description = "Only these telescopes' triggers, and their events.")
  private Set<Integer> telescopeIds = new HashSet<>();

  @Option(names = "--events-only", description = "Write no table of triggers.")
  private boolean eventsOnly;

  @Option(names = "--allow-partial", description = "Exit with 0 even if the export is not whole.")
  private boolean allowPartial;

  @Option(names = "--obs-id", required = true, paramLabel = "N", description = "The observation.")
  private long obsId;

  @Mixin private StoredObservationOptions observation;
  @Spec private CommandSpec spec;

  @Override
  public Integer call() throws InterruptedException {
    Consumer<String> messages = Messages.of(spec);
    Stretch span =
        new Stretch(nanos("--since", since, 0), nanos("--until", until, Stretch.ALWAYS.toNanos()));
    ExportRequest request =
        new ExportRequest(out, format, new Selection(span, telescopeIds, eventsOnly), overwrite);
    List<String> warnings =
        observation.read(
            obsId,
            messages,
            stored -> {
              ObservationReport report = stored.export(request);
              report.notes().forEach(messages);
              return report.warnings();
            });
    warnings.forEach(warning -> messages.accept("warning: " + warning));
    if (!warnings.isEmpty() && !allowPartial) {
      throw new FailureException(
          "the export in "
              + out
              + " is not whole; run it again when the cause has gone, or accept it with --allow-partial.");
    }
    return 0;
  }

  private long nanos(String flag, @Nullable String text, long otherwise) {
    if (text == null) {
      return otherwise;
    }
    LeapSeconds leapSeconds = LeapSeconds.system();
    return TaiText.nanos(flag, text, leapSeconds);
  }
}
