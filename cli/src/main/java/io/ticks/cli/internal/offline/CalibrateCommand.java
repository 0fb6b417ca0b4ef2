package io.ticks.cli.internal.offline;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.ticks.archive.RecentTriggers;
import io.ticks.archive.StoredExport;
import io.ticks.archive.model.SearchSettings;
import io.ticks.array.ArrayTable;
import io.ticks.array.InputFile;
import io.ticks.array.InvalidFileException;
import io.ticks.array.Target;
import io.ticks.array.Telescope;
import io.ticks.array.TelescopeArray;
import io.ticks.calibration.ArrayCalibration;
import io.ticks.calibration.TriggerSample;
import io.ticks.capture.TriggerSource;
import io.ticks.cli.internal.Messages;
import io.ticks.cli.internal.option.ClusterOptions;
import io.ticks.cli.internal.option.PositionsOption;
import io.ticks.cli.internal.option.TargetOptions;
import io.ticks.engine.model.Rule;
import io.ticks.errors.InputException;
import java.net.Inet4Address;
import java.net.InetAddress;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code ticks calibrate}. */
@Command(
    name = "calibrate",
    description = {
      "Prints the array file with each telescope's delay_ns measured from triggers, and gives each pair's jitter.",
      "It searches 100 ms either way from the first telescope of each subarray. A telescope with"
          + " no significant peak keeps its delay; if none has one, or an offset moves during the run, the exit status is 1."
    })
public final class CalibrateCommand implements Callable<Integer> {
  private static final Duration MAX_WINDOW = Duration.ofNanos(10_000);

  @Parameters(
      arity = "0..*",
      paramLabel = "FILE",
      description =
          "An export's folder, a capture or its parts, or triggers CSV files; - is standard input. With none, the newest triggers of a running cluster.")
  private List<Path> paths = new ArrayList<>();

  @Option(
      names = "--last",
      paramLabel = "TIME",
      description = "With no FILE: how much of the cluster's newest data to take. Default: 60s.")
  private Duration last = Duration.ofSeconds(60);

  @Mixin private ClusterOptions cluster;

  @Option(
      names = "--array",
      paramLabel = "FILE",
      description = "The array file, which is not changed. An export needs none.")
  private @Nullable Path arrayFile;

  @Mixin private PositionsOption positions;
  @Mixin private TargetOptions target;

  @Option(
      names = "--window",
      paramLabel = "TIME",
      description = "How far apart one shower's triggers may be, up to 10us. Default: 400ns.")
  private Duration window = Duration.ofNanos(Rule.DEFAULT.windowNanos());

  @Option(
      names = "--pulser",
      description = "One periodic pulser fed all boards, less than half its period apart.")
  private boolean pulser;

  @Option(
      names = "--histograms",
      description = "Draw each pair's histogram. Default: only with up to three pairs.")
  private boolean histograms;

  @Spec private CommandSpec spec;

  @Override
  public Integer call() throws InvalidFileException, InterruptedException {
    if (window.compareTo(MAX_WINDOW) > 0) {
      throw new InputException("--window is too wide to calibrate with; give 10us or less.");
    }
    ProgressBar progress = new ProgressBar(spec.commandLine().getErr());
    Optional<StoredExport> export = ExportOverrides.open(paths, progress);
    Optional<SearchSettings> own = export.map(StoredExport::settings);
    ArrayTable table = table(own, progress);
    TelescopeArray array = positions.applyTo(table.array());
    Target pointing = target.target();
    long windowNanos = window.toNanos();
    TriggerSample sample = new TriggerSample();
    if (export.isPresent()) {
      ExportOverrides overrides =
          new ExportOverrides(own.orElseThrow(), spec.commandLine().getParseResult());
      pointing = overrides.hasTarget() ? pointing : overrides.onlyTarget(progress);
      windowNanos =
          overrides.isGiven("--window")
              ? windowNanos
              : Math.min(
                  MAX_WINDOW.toNanos(), own.orElseThrow().observation().rule().windowNanos());
      export.get().stamps(sample::add, sample::hasRoom);
    } else if (paths.isEmpty()) {
      Set<Target> targets =
          RecentTriggers.read(cluster.cluster(), last, sample::add, progress::say);
      if (pointing == null && targets.size() > 1) {
        throw new InputException(
            "the telescopes had several targets in that time; give a shorter --last, or one subarray's rows as --array and its --track or --pointing.");
      }
      pointing = pointing != null ? pointing : targets.stream().findAny().orElse(null);
    } else {
      try (TriggerSource source = TriggerSource.open(paths, Optional.of(array), progress)) {
        source.stamps(sample::add, sample::hasRoom);
        source.report();
      }
    }
    if (sample.middleNanos().isPresent()) {
      TargetOptions.locate(pointing, sample.middleNanos().getAsLong(), Messages.of(spec));
    }

    ArrayCalibration measured =
        ArrayCalibration.measure(
            array,
            sample,
            new ArrayCalibration.Settings(pointing, windowNanos, pulser, histograms),
            progress::say);
    spec.commandLine().getOut().print(measured.format(table));
    return measured.succeeded() ? 0 : 1;
  }

  private ArrayTable table(Optional<SearchSettings> export, ProgressBar progress)
      throws InvalidFileException {
    if (export.isPresent() && !spec.commandLine().getParseResult().hasMatchedOption("--array")) {
      progress.say(
          "an export does not know the boards' addresses, so those below are stand-ins; give --array to get your own file back.");
      List<Telescope> telescopes = new ArrayList<>();
      for (Telescope telescope : export.get().observation().telescopes()) {
        telescopes.add(
            telescope.withBoard(
                (Inet4Address) InetAddress.getLoopbackAddress(),
                Telescope.DEFAULT_PORT + 1 + telescopes.size()));
      }
      String text = ArrayTable.formatAll(new TelescopeArray(telescopes));
      return ArrayTable.read(
          InputFile.of("the export's telescopes", text.getBytes(UTF_8)), progress::say);
    } else if (arrayFile == null) {
      throw new InputException(
          "--array FILE is missing; give a CSV file with the columns telescope_id and address.");
    }
    try (InputFile file = InputFile.open(arrayFile)) {
      return ArrayTable.read(file, progress::say);
    }
  }
}
