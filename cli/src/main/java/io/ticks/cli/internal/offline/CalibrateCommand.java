package io.ticks.cli.internal.offline;

import io.ticks.array.ArrayTable;
import io.ticks.array.InputFile;
import io.ticks.array.InvalidFileException;
import io.ticks.array.Target;
import io.ticks.array.TelescopeArray;
import io.ticks.calibration.ArrayCalibration;
import io.ticks.calibration.TriggerSample;
import io.ticks.capture.TriggerSource;
import io.ticks.cli.internal.option.PositionsOption;
import io.ticks.cli.internal.option.TargetOptions;
import io.ticks.engine.model.Rule;
import io.ticks.errors.InputException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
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
      arity = "1..*",
      paramLabel = "FILE",
      description = "A capture or its parts, or triggers CSV files; - is standard input.")
  private List<Path> paths;

  @Option(
      names = "--array",
      required = true,
      paramLabel = "FILE",
      description = "The array file. It is not changed.")
  private Path arrayFile;

  @Mixin private PositionsOption positions;
  @Mixin private TargetOptions target;

  @Option(
      names = "--window",
      paramLabel = "TIME",
      description = "How far apart one shower's triggers may be, up to 10us. Default: 100ns.")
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
  public Integer call() throws InvalidFileException {
    if (window.compareTo(MAX_WINDOW) > 0) {
      throw new InputException("--window is too wide to calibrate with; give 10us or less.");
    }
    Target pointing = target.target();
    ProgressBar progress = new ProgressBar(spec.commandLine().getErr());
    ArrayTable table;
    try (InputFile file = InputFile.open(arrayFile)) {
      table = ArrayTable.read(file, progress::say);
    }
    TelescopeArray array = positions.applyTo(table.array());
    TriggerSample sample = new TriggerSample();
    try (TriggerSource source = TriggerSource.open(paths, Optional.of(array), progress)) {
      source.stamps(sample::add, sample::hasRoom);
      source.report();
    }
    sample.middleNanos().ifPresent(nanos -> TargetOptions.requireUpAt(pointing, nanos));
    ArrayCalibration measured =
        ArrayCalibration.measure(
            array,
            sample,
            new ArrayCalibration.Settings(pointing, window.toNanos(), pulser, histograms),
            progress::say);
    spec.commandLine().getOut().print(measured.format(table));
    return measured.succeeded() ? 0 : 1;
  }
}
