package io.ticks.calibration;

import io.ticks.array.ArrayTable;
import io.ticks.array.Target;
import io.ticks.array.Telescope;
import io.ticks.array.TelescopeArray;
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

  private final List<Telescope> telescopes;
  private final @Nullable Target pointing;
  private final long windowNanos;
  private final Consumer<String> messages;
  private final Map<Integer, Long> delays = new HashMap<>();
  private final Map<Integer, Map<String, String>> notes = new HashMap<>();

  private ArrayCalibration(
      TelescopeArray array,
      @Nullable Target pointing,
      long windowNanos,
      Consumer<String> messages) {
    this.telescopes = array.telescopes();
    this.pointing = pointing;
    this.windowNanos = windowNanos;
    this.messages = messages;
  }

  /**
   * Measures the delays, and uses the sample up.
   *
   * @param pointing where the telescopes pointed, so that geometry stays out of the delays
   * @param windowNanos how far apart one shower's triggers may be once their delays are right
   * @param messages told each telescope's result, or why it has none
   */
  public static ArrayCalibration measure(
      TelescopeArray array,
      TriggerSample sample,
      @Nullable Target pointing,
      long windowNanos,
      Consumer<String> messages) {
    ArrayCalibration calibration = new ArrayCalibration(array, pointing, windowNanos, messages);
    calibration.measureAll(sample);
    return calibration;
  }

  /** Whether any telescope's delay could be measured. */
  public boolean foundAny() {
    return !delays.isEmpty();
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
    if (!sample.hasRoom()) {
      messages.accept("only the first " + TriggerSample.MAX_TRIGGERS + " triggers are used.");
    }
    if (pointing == null && telescopes.stream().anyMatch(t -> t.x() != 0 || t.y() != 0)) {
      messages.accept(
          "with no --pointing or --track, the delays include the geometry of this run's pointing.");
    }
    telescopes.forEach(telescope -> notes.put(telescope.id(), Map.of(UNCERTAINTY, "")));
    telescopes.stream()
        .collect(Collectors.groupingBy(Telescope::subarray, TreeMap::new, Collectors.toList()))
        .values()
        .forEach(subarray -> measureSubarray(subarray, sample));
  }

  private void measureSubarray(List<Telescope> subarray, TriggerSample sample) {
    List<long[]> times = subarray.stream().map(each -> sample.take(each, pointing)).toList();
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
    Map<Integer, SubarrayDelays.Delay> found = SubarrayDelays.measure(times, windowNanos);
    notes.put(first.id(), Map.of(UNCERTAINTY, found.isEmpty() ? "" : "0"));
    for (int i = 1; i < subarray.size(); i++) {
      int id = subarray.get(i).id();
      SubarrayDelays.Delay delay = found.get(i);
      if (delay == null) {
        messages.accept(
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
        messages.accept(result + ". That is beyond 100 ms, so its delay_ns is unchanged.");
      } else {
        messages.accept(result + ".");
        delays.put(id, nanos);
        notes.put(id, Map.of(UNCERTAINTY, uncertainty));
      }
    }
  }
}
