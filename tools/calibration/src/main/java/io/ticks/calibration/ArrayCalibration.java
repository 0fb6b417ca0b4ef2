package io.ticks.calibration;

import io.ticks.array.ArrayTable;
import io.ticks.array.Target;
import io.ticks.array.Telescope;
import io.ticks.array.TelescopeArray;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** An array's delays as measured from triggers, against the first telescope of each subarray. */
public final class ArrayCalibration {
  private static final String UNCERTAINTY = "delay_uncertainty_ns";
  private static final long PERIOD_EFFORT = 64_000_000;
  private static final int FEW_PAIRS = 3;

  /**
   * How to measure.
   *
   * @param pointing where the telescopes pointed, so that geometry stays out of the delays
   * @param windowNanos how far apart one shower's triggers may be once their delays are right
   * @param pulser whether one pulser fed all boards, so that periodic triggers are the signal
   * @param histograms whether to draw every pair's histogram, even where there are many
   */
  public record Settings(
      @Nullable Target pointing, long windowNanos, boolean pulser, boolean histograms) {}

  private final List<Telescope> telescopes;
  private final Settings settings;
  private final Consumer<String> messages;
  private final Map<Integer, Long> delays = new HashMap<>();
  private final Map<Integer, Map<String, String>> notes = new HashMap<>();
  private boolean steady = true;

  private ArrayCalibration(TelescopeArray array, Settings settings, Consumer<String> messages) {
    this.telescopes = array.telescopes();
    this.settings = settings;
    this.messages = messages;
  }

  /**
   * Measures the delays, and uses the sample up.
   *
   * @param messages told each pair's jitter, and each telescope's result or why it has none
   */
  public static ArrayCalibration measure(
      TelescopeArray array, TriggerSample sample, Settings settings, Consumer<String> messages) {
    ArrayCalibration calibration = new ArrayCalibration(array, settings, messages);
    calibration.measureAll(sample);
    return calibration;
  }

  /** Whether some delay was measured, and no offset moved during the run. */
  public boolean succeeded() {
    return steady && !delays.isEmpty();
  }

  /** The array's file with the new delays and their uncertainties. Other columns stay. */
  public String format(ArrayTable table) {
    TelescopeArray measured =
        new TelescopeArray(
            telescopes.stream()
                .map(t -> t.withDelayNanos(delays.getOrDefault(t.id(), t.delayNanos())))
                .toList());
    return table.format(measured, List.of("delay_ns", UNCERTAINTY), notes);
  }

  private void measureAll(TriggerSample sample) {
    sample.shortfall().ifPresent(messages);
    if (settings.pointing() == null
        && telescopes.stream().anyMatch(t -> t.x() != 0 || t.y() != 0)) {
      messages.accept(
          "with no --pointing or --track, the delays include the geometry of this run's pointing.");
    }
    telescopes.forEach(telescope -> notes.put(telescope.id(), Map.of(UNCERTAINTY, "")));
    Map<Integer, long[]> times = sample.take(telescopes, settings.pointing());
    telescopes.stream()
        .collect(Collectors.groupingBy(Telescope::subarray, TreeMap::new, Collectors.toList()))
        .values()
        .forEach(own -> measureSubarray(own, own.stream().map(t -> times.get(t.id())).toList()));
  }

  private void measureSubarray(List<Telescope> subarray, List<long[]> times) {
    Telescope first = subarray.get(0);
    if (subarray.size() == 1 || times.get(0).length == 0) {
      messages.accept(
          "no significant peak in subarray %s: its first telescope, %s, %s."
              .formatted(
                  first.subarray(),
                  first.id(),
                  subarray.size() == 1
                      ? "is its only one"
                      : "has no triggers; put another in the first row"));
      return;
    }
    SubarrayTiming timing =
        settings.pulser()
            ? SubarrayTiming.ofPulses(times, settings.windowNanos())
            : fromShowers(subarray, times);
    sayPairs(subarray, timing);
    timing.unsteady().forEach((index, pair) -> sayUnsteady(subarray, index, pair));
    notes.put(first.id(), Map.of(UNCERTAINTY, timing.delays().size() < 2 ? "" : "0"));
    for (int i = 1; i < subarray.size() && !timing.unsteady().containsKey(0); i++) {
      SubarrayDelays.Delay delay = timing.delays().get(i);
      if (delay != null) {
        accept(subarray.get(i).id(), first.delayNanos() + delay.nanos(), delay);
      } else if (!timing.unsteady().containsKey(i)) {
        messages.accept(
            "telescope %s: no significant peak against telescope %s in %s triggers; its delay_ns is unchanged."
                .formatted(subarray.get(i).id(), first.id(), times.get(i).length));
      }
    }
  }

  private SubarrayTiming fromShowers(List<Telescope> subarray, List<long[]> times) {
    List<long[]> others = new ArrayList<>();
    int periodic = 0;
    for (int i = 0; i < times.size(); i++) {
      PeriodicTriggers split =
          PeriodicTriggers.of(times.get(i), PERIOD_EFFORT / Math.min(16, 2 + times.size()));
      others.add(split.others());
      periodic += split.trains().isEmpty() ? 0 : 1;
      for (PeriodicTriggers.Train train : split.trains()) {
        messages.accept(
            String.format(
                Locale.ROOT,
                "telescope %d: %d triggers are periodic, at %.1f Hz, as pedestals or a pulser are; they are left out.",
                subarray.get(i).id(),
                train.count(),
                1e9 / (double) train.periodNanos()));
      }
    }
    SubarrayTiming timing = SubarrayTiming.ofShowers(others, settings.windowNanos());
    if (periodic > 1 && timing.pairs().isEmpty() && timing.unsteady().isEmpty()) {
      messages.accept(
          "periodic triggers give a delay only up to their period. If one pulser fed all boards, give --pulser.");
      sayPairs(subarray, SubarrayTiming.ofPulses(times, settings.windowNanos()));
    }
    return timing;
  }

  private void sayPairs(List<Telescope> subarray, SubarrayTiming timing) {
    for (SubarrayTiming.Pair pair : timing.pairs()) {
      messages.accept(
          PairText.line(
              subarray.get(pair.first()).id(), subarray.get(pair.second()).id(), pair.peak()));
      if (settings.histograms() || timing.pairs().size() <= FEW_PAIRS) {
        PairText.histogram(pair.peak()).forEach(messages);
      }
    }
  }

  /** A pair does not show which of its two clocks moves, so this blames neither. */
  private void sayUnsteady(List<Telescope> subarray, int index, SubarrayTiming.Pair pair) {
    steady = false;
    messages.accept(
        "telescope %s: the offset of telescope %s against telescope %s is not constant: it %s. %s Check 'board status'%s, or calibrate on a steady part of the run."
            .formatted(
                subarray.get(index).id(),
                subarray.get(pair.second()).id(),
                subarray.get(pair.first()).id(),
                MovementText.of(pair.history()),
                index == 0
                    ? "No delay_ns of its subarray is changed; put another telescope in the first row."
                    : "Its delay_ns is unchanged.",
                subarray.stream().anyMatch(t -> t.x() != 0 || t.y() != 0)
                    ? " and the pointing"
                    : ""));
  }

  private void accept(int id, long nanos, SubarrayDelays.Delay delay) {
    String uncertainty =
        String.format(Locale.ROOT, "%.2f", Math.max(0.01, delay.uncertaintyNanos()));
    String result =
        "telescope %s: %s ns +/- %s ns, from %s coincidences"
            .formatted(id, nanos, uncertainty, delay.showers());
    if (Math.abs(nanos) > Telescope.MAX_DELAY_NANOS) {
      messages.accept(result + ". That is beyond 100 ms, so its delay_ns is unchanged.");
    } else {
      messages.accept(result + ".");
      delays.put(id, nanos);
      notes.put(id, Map.of(UNCERTAINTY, uncertainty));
    }
  }
}
