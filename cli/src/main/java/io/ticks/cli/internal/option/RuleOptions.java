package io.ticks.cli.internal.option;

import io.ticks.array.Telescope;
import io.ticks.array.TelescopeArray;
import io.ticks.engine.model.Rule;
import io.ticks.errors.InputException;
import io.ticks.protocol.TriggerClass;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The options that make up the coincidence rule. */
public final class RuleOptions {
  @Option(
      names = "--window",
      paramLabel = "TIME",
      description = "The coincidence window, up to 10ms. Default: 400ns.")
  private Duration window = Duration.ofNanos(Rule.DEFAULT.windowNanos());

  @Option(
      names = "--min-telescopes",
      paramLabel = "N",
      description = "The least number of distinct telescopes in a coincidence. Default: 2.")
  private int minTelescopes = Rule.DEFAULT.minTelescopes();

  @Mixin private TargetOptions target;

  @Option(
      names = "--min-per-type",
      paramLabel = "TYPE=N",
      split = ",",
      description = "Leave out a type with fewer telescopes than this in the window, as in LST=2.")
  private Map<String, Integer> minPerType = new LinkedHashMap<>();

  @Option(
      names = "--exclude-classes",
      paramLabel = "CLASS",
      split = ",",
      description =
          "Keep these trigger classes out of coincidences: physics, calibration, single_pe,"
              + " software, pedestal, slow_control, unknown.")
  private List<String> excludedClasses = new ArrayList<>();

  /** The rule, where there is no array file to give the telescopes' types. */
  public Rule rule() {
    return rule(new TelescopeArray(List.of()));
  }

  /** The rule for this array. A type that the array lacks is refused as a misspelling. */
  public Rule rule(TelescopeArray array) {
    Set<String> types =
        array.telescopes().stream()
            .map(Telescope::type)
            .filter(type -> !type.isEmpty())
            .collect(Collectors.toCollection(TreeSet::new));
    Map<String, Integer> least = new LinkedHashMap<>();
    minPerType.forEach((type, n) -> spellings(type.strip(), types).forEach(t -> least.put(t, n)));
    Set<TriggerClass> excluded =
        excludedClasses.stream().map(RuleOptions::triggerClass).collect(Collectors.toSet());
    try {
      return new Rule(window.toNanos(), minTelescopes, least, excluded, target.target());
    } catch (IllegalArgumentException e) {
      throw new InputException(e);
    }
  }

  private static List<String> spellings(String type, Set<String> types) {
    List<String> found = types.stream().filter(type::equalsIgnoreCase).toList();
    if (found.isEmpty()) {
      throw new InputException(
          "--min-per-type: no telescope is of type '"
              + type
              + (types.isEmpty()
                  ? "'; give an array file with a type column."
                  : "'; the array has " + String.join(", ", types) + "."));
    }
    return found;
  }

  private static TriggerClass triggerClass(String name) {
    List<String> labels = Arrays.stream(TriggerClass.values()).map(TriggerClass::label).toList();
    return Arrays.stream(TriggerClass.values())
        .filter(known -> known.label().equalsIgnoreCase(name.strip().replace('-', '_')))
        .findAny()
        .orElseThrow(
            () ->
                new InputException(
                    "--exclude-classes: '%s' is not a trigger class; choose from %s."
                        .formatted(name, String.join(", ", labels))));
  }
}
