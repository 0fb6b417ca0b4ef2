package io.ticks.cli.internal.option;

import io.ticks.array.Telescope;
import io.ticks.errors.InputException;
import io.ticks.simulator.model.PlannedFault;
import io.ticks.simulator.model.PlannedFault.Kind;
import io.ticks.simulator.model.Scenario;
import java.time.Duration;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import picocli.CommandLine.TypeConversionException;

/** Reads a simulated fault as people write it: a telescope, a size, and a span of time. */
final class FaultText {
  private static final Duration DEFAULT_FROM = Duration.ofSeconds(4);

  private FaultText() {}

  static void addTo(Scenario scenario, String option, Kind kind, List<String> texts) {
    for (String text : texts) {
      try {
        add(scenario, kind, text.strip());
      } catch (TypeConversionException | IllegalArgumentException e) {
        throw new InputException(option + " " + text + ": " + e.getMessage() + ".");
      }
    }
  }

  private static void add(Scenario scenario, Kind kind, String text) {
    String size =
        switch (kind) {
          case CLOCK_STEP -> "=(?<sign>[-+]?)(?<size>[^@]+)";
          case LOSS -> "=(?<size>\\d{1,3}(?:\\.\\d{1,7})?) ?%";
          case SILENCE, LOST_LOCK -> "";
        };
    Matcher parts =
        Pattern.compile("(?<id>all|\\d{1,5})" + size + "(?:@(?<from>.+?)(?:\\.\\.(?<until>.+))?)?")
            .matcher(text);
    if (!parts.matches()) {
      throw new IllegalArgumentException("give a telescope's id or 'all', as in " + example(kind));
    }
    String from = parts.group("from");
    String until = parts.group("until");
    List<Integer> ids =
        parts.group("id").equals("all")
            ? scenario.telescopes.stream().map(Telescope::id).toList()
            : List.of(Integer.valueOf(parts.group("id")));
    for (int id : ids) {
      scenario.fault(
          new PlannedFault(
              kind,
              id,
              size(kind, parts),
              from == null ? DEFAULT_FROM : Quantities.duration(from),
              until == null ? null : Quantities.duration(until)));
    }
  }

  private static long size(Kind kind, Matcher parts) {
    return switch (kind) {
      case CLOCK_STEP ->
          (parts.group("sign").equals("-") ? -1 : 1)
              * Quantities.duration(parts.group("size")).toNanos();
      case LOSS -> Math.round(Double.parseDouble(parts.group("size")) * 1e7);
      case SILENCE, LOST_LOCK -> 0;
    };
  }

  private static String example(Kind kind) {
    return switch (kind) {
      case CLOCK_STEP -> "3=118.8us or 3=-5ms@10s..12s";
      case LOSS -> "3=5% or all=0.1%@10s..12s";
      case SILENCE, LOST_LOCK -> "3 or 3@10s..12s";
    };
  }
}
