package io.ticks.cli.internal.archive;

import io.ticks.archive.ReportFormat;
import io.ticks.archive.StoredExport;
import io.ticks.archive.StoredObservation;
import io.ticks.archive.model.ObservationReport;
import io.ticks.cli.internal.Messages;
import io.ticks.errors.InputException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code ticks report}. */
@Command(
    name = "report",
    description = {
      "Give an observation's live time and quality, for each telescope and for the subarray.",
      "It says so if the observation is unfinished or partly expired."
    },
    footer = {
      "%nExamples: ticks report --obs-id 101",
      "          ticks report archive/obs-101 --out obs-101.html"
    })
public final class ReportCommand implements Callable<Integer> {
  @Option(
      names = "--format",
      paramLabel = "FORMAT",
      description = "text, json or html. Default: as the name of --out ends, or else text.")
  private @Nullable ReportFormat format;

  @Option(
      names = "--out",
      paramLabel = "FILE",
      description = "Write it to this file. Default: standard output.")
  private @Nullable Path out;

  @Parameters(
      arity = "0..1",
      paramLabel = "EXPORT",
      description = "An export's folder, in place of --obs-id.")
  private @Nullable Path export;

  @Option(names = "--obs-id", paramLabel = "N", description = "The observation, from the cluster.")
  private @Nullable Long obsId;

  @Mixin private StoredObservationOptions observation;
  @Spec private CommandSpec spec;

  @Override
  public Integer call() throws InterruptedException {
    if (out != null) {
      requireWritable(out);
    }
    Consumer<String> messages = Messages.of(spec);
    ObservationReport report = read(messages);
    ReportFormat form =
        format != null ? format : out != null ? ReportFormat.of(out) : ReportFormat.TEXT;
    if (out != null) {
      form.write(report, out);
    } else {
      spec.commandLine().getOut().print(form.render(report));
    }
    if (out != null || form != ReportFormat.TEXT) {
      report.warnings().forEach(warning -> messages.accept("warning: " + warning));
    }
    return 0;
  }

  private ObservationReport read(Consumer<String> messages) throws InterruptedException {
    if (export != null && !spec.commandLine().getParseResult().hasMatchedOption("--obs-id")) {
      return StoredExport.open(export, messages::accept).report();
    } else if (export == null && obsId != null) {
      return observation.read(obsId, messages, StoredObservation::report);
    }
    throw new InputException("give either --obs-id N or an export's folder.");
  }

  /** Before the reading, which may take minutes. The file is replaced, so it must be no device. */
  private static void requireWritable(Path file) {
    if (Files.exists(file) && !Files.isRegularFile(file, LinkOption.NOFOLLOW_LINKS)) {
      throw new InputException(file + " is not a plain file; give --out a file's name.");
    }
    if (!Files.isWritable(file.toAbsolutePath().resolveSibling("."))) {
      throw new InputException(file + ": its folder is missing or read-only; give another --out.");
    }
  }
}
