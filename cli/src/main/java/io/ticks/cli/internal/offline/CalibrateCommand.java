package io.ticks.cli.internal.offline;

import io.ticks.array.Direction;
import io.ticks.array.InvalidFileException;
import io.ticks.array.Telescope;
import io.ticks.array.TelescopeArray;
import io.ticks.array.internal.ArrayTable;
import io.ticks.array.internal.InputFile;
import io.ticks.capture.CaptureReader;
import io.ticks.cli.internal.InputException;
import io.ticks.cli.internal.calibration.Calibration;
import io.ticks.engine.model.Rule;
import io.ticks.schemas.Trigger;
import java.io.PrintWriter;
import java.net.UnknownHostException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.Callable;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code ticks calibrate}. */
@Command(
    name = "calibrate",
    description = {
      "Prints the array file with each telescope's delay_ns measured from triggers.",
      "It searches 100 ms either way from the first telescope of each subarray. A telescope with"
          + " no significant peak keeps its delay; if none has one, the exit status is 1."
    })
public final class CalibrateCommand implements Callable<Integer> {
  private static final String UNCERTAINTY = "delay_uncertainty_ns";
  private static final Duration MAX_WINDOW = Duration.ofNanos(10_000);

  @Parameters(
      paramLabel = "FILE",
      description = "A capture or a triggers CSV; - is standard input.")
  private Path path;

  @Option(
      names = "--array",
      required = true,
      paramLabel = "FILE",
      description = "The array file. It is not changed.")
  private Path arrayFile;

  @Option(
      names = "--pointing",
      paramLabel = "ALT,AZ",
      description = "Where the telescopes pointed, so that geometry stays out of the delays.")
  private @Nullable Direction pointing;

  @Option(
      names = "--window",
      paramLabel = "TIME",
      description = "How far apart one shower's triggers may be, up to 10us. Default: 100ns.")
  private Duration window = Duration.ofNanos(Rule.DEFAULT.windowNanos());

  @Spec private CommandSpec spec;

  private final Map<Integer, Long> delays = new HashMap<>();
  private final Map<Integer, Map<String, String>> notes = new HashMap<>();

  @Override
  public Integer call() throws InvalidFileException, UnknownHostException {
    if (window.compareTo(MAX_WINDOW) > 0) {
      throw new InputException("--window is too wide to calibrate with; give 10us or less.");
    }
    ArrayTable table;
    try (InputFile file = InputFile.open(arrayFile)) {
      table = ArrayTable.read(file, this::say);
    }
    List<Telescope> telescopes = table.array().telescopes();
    TriggerSample sample = sample(table.array());
    if (!sample.hasRoom()) {
      say("only the first " + TriggerSample.MAX_TRIGGERS + " triggers are used.");
    }
    if (pointing == null && telescopes.stream().anyMatch(t -> t.x() != 0 || t.y() != 0)) {
      say("with no --pointing, the delays include the geometry of this run's pointing.");
    }
    telescopes.forEach(telescope -> notes.put(telescope.id(), Map.of(UNCERTAINTY, "")));
    telescopes.stream()
        .collect(Collectors.groupingBy(Telescope::subarray, TreeMap::new, Collectors.toList()))
        .values()
        .forEach(subarray -> measure(subarray, sample));
    TelescopeArray measured =
        new TelescopeArray(
            telescopes.stream()
                .map(t -> t.withDelayNanos(delays.getOrDefault(t.id(), t.delayNanos())))
                .toList());
    spec.commandLine()
        .getOut()
        .print(table.format(measured, List.of("delay_ns", UNCERTAINTY), notes));
    return delays.isEmpty() ? 1 : 0;
  }

  private TriggerSample sample(TelescopeArray array)
      throws InvalidFileException, UnknownHostException {
    PrintWriter err = spec.commandLine().getErr();
    TriggerSample sample = new TriggerSample();
    try (InputFile file = InputFile.open(path);
        TriggerSorter sorter = new TriggerSorter()) {
      if (CaptureReader.isCapture(file)) {
        Consumer<Trigger> taker =
            t ->
                sample.add(
                    t.getTelescopeId(),
                    t.getTaiSeconds() * 1_000_000_000 + t.getNanoseconds(),
                    t.getTimeValid(),
                    t.getSpi());
        IncidentTally incidents = new IncidentTally();
        CaptureInput input = new CaptureInput(file, array, err);
        input.feed(CapturePipeline.decoding(array, taker, incidents), false, sample::hasRoom);
        input.report();
        incidents.report(err);
      } else {
        CsvInput.read(file, Optional.of(array), sorter, err);
        sorter.drain(
            row -> sample.add(row.telescopeId(), row.taiNanos(), row.timeValid(), row.spi()));
      }
    }
    return sample;
  }

  private void measure(List<Telescope> subarray, TriggerSample sample) {
    List<long[]> times = subarray.stream().map(each -> sample.take(each, pointing)).toList();
    Telescope first = subarray.get(0);
    if (subarray.size() == 1 || times.get(0).length == 0) {
      say(
          "no significant peak in subarray %s: its first telescope, %s, %s."
              .formatted(
                  first.subarray(),
                  first.id(),
                  subarray.size() == 1
                      ? "is its only one"
                      : "has no triggers; put another in the first row"));
      return;
    }
    Map<Integer, Calibration.Delay> found = Calibration.measure(times, window.toNanos());
    notes.put(first.id(), Map.of(UNCERTAINTY, found.isEmpty() ? "" : "0"));
    for (int i = 1; i < subarray.size(); i++) {
      int id = subarray.get(i).id();
      Calibration.Delay delay = found.get(i);
      if (delay == null) {
        say(
            "telescope %s: no significant peak against telescope %s in %s triggers; its delay_ns is unchanged."
                .formatted(id, first.id(), times.get(i).length));
        continue;
      }
      long nanos = first.delayNanos() + delay.nanos();
      String uncertainty = String.format(Locale.ROOT, "%.2f", delay.uncertaintyNanos());
      String result =
          "telescope %s: %s ns +/- %s ns, from %s coincidences"
              .formatted(id, nanos, uncertainty, delay.showers());
      if (Math.abs(nanos) > Telescope.MAX_DELAY_NANOS) {
        say(result + ". That is beyond 100 ms, so its delay_ns is unchanged.");
      } else {
        say(result + ".");
        delays.put(id, nanos);
        notes.put(id, Map.of(UNCERTAINTY, uncertainty));
      }
    }
  }

  private void say(String line) {
    spec.commandLine().getErr().println("ticks: " + line);
  }
}
