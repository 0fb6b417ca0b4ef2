package io.ticks.cli.internal.observe;

import io.ticks.array.ObservatorySite;
import io.ticks.array.Telescope;
import io.ticks.array.TelescopeArray;
import io.ticks.array.Track;
import io.ticks.cli.internal.Messages;
import io.ticks.cli.internal.option.PolicyOptions;
import io.ticks.cli.internal.option.RuleOptions;
import io.ticks.engine.model.ObservationRecords;
import io.ticks.engine.model.ObservationSettings;
import io.ticks.engine.model.Policy;
import io.ticks.engine.model.Rule;
import io.ticks.errors.InputException;
import io.ticks.schemas.Observation;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** {@code ticks observe start}. */
@Command(
    name = "start",
    description = {
      "Start an observation, and end that subarray's previous one.",
      "It has the positions and delays of --array, and the rule and target given here, whatever the app was started with."
    })
final class ObserveStart implements Callable<Integer> {
  @Option(
      names = "--obs-id",
      paramLabel = "N",
      required = true,
      description = "Its id: 1 or more, and never used before.")
  private long obsId;

  @Option(names = "--sb-id", paramLabel = "N", description = "Its scheduling block. Default: 0.")
  private long sbId;

  @Option(
      names = "--telescopes",
      paramLabel = "ID",
      split = ",",
      description = "Its telescopes. Default: those that the array file has in that subarray.")
  private List<Integer> telescopeIds = new ArrayList<>();

  @Option(names = "--without", paramLabel = "ID", split = ",", description = "Leave these out.")
  private List<Integer> without = new ArrayList<>();

  @Option(
      names = "--like",
      paramLabel = "N",
      description = "Take every setting that is not given here from observation N.")
  private @Nullable Long like;

  @Mixin private ChangeOptions change;
  @Mixin private RuleOptions ruleOptions;
  @Mixin private PolicyOptions policyOptions;
  @Spec private CommandSpec spec;

  @Override
  public Integer call() throws InterruptedException {
    ObservationSettings earlier = like == null ? null : change.settingsOf(like);
    if (earlier != null) {
      adopt(earlier);
    }
    TelescopeArray array = earlier == null ? change.array.required() : arrayLike(earlier);
    List<Telescope> telescopes = telescopes(array);
    Rule rule = policyOptions.check(ruleOptions.rule(array));
    Policy policy = policyOptions.policy();
    change.publish(
        nanos -> {
          Observation record =
              ObservationRecords.start(
                  new ObservationSettings(
                      obsId, sbId, change.subarray, nanos, telescopes, rule, policy));
          return earlier == null
              ? record
              : LikeObservation.fill(record, ObservationRecords.start(earlier), this::isGiven);
        },
        spec);
    return 0;
  }

  /** Whether it is on the command line. A site file's values rank below the observation's. */
  private boolean isGiven(String option) {
    return spec.commandLine().getParseResult().hasMatchedOption(option);
  }

  /** Takes what the other options are checked against. */
  private void adopt(ObservationSettings earlier) {
    if (!isGiven("--subarray")) {
      change.subarray = earlier.subarray();
    }
    if (!isGiven("--telescopes")) {
      telescopeIds = earlier.telescopes().stream().map(Telescope::id).toList();
    }
    if (isGiven("--track")
        && !isGiven("--site")
        && earlier.rule().pointing() instanceof Track old) {
      ObservatorySite site = old.site();
      spec.findOption("--site")
          .setValue(
              DoubleStream.of(site.latitudeDegrees(), site.longitudeDegrees(), site.heightMetres())
                  .mapToObj(number -> BigDecimal.valueOf(number).toPlainString())
                  .collect(Collectors.joining(",")));
    }
  }

  /** The observation's own telescopes, and a site's others, unless an array was asked for. */
  private TelescopeArray arrayLike(ObservationSettings earlier) {
    if (isGiven("--array") || isGiven("--positions")) {
      return change.array.required();
    }
    List<Telescope> known = new ArrayList<>(earlier.telescopes());
    for (Telescope now :
        change.array.optional().map(TelescopeArray::telescopes).orElse(List.of())) {
      if (!earlier.has(now.id())) {
        known.add(now);
      } else if (known.stream()
          .anyMatch(t -> t.id() == now.id() && t.delayNanos() != now.delayNanos())) {
        Messages.of(spec)
            .accept(
                "warning: telescope %d keeps the delay of observation %d, and the array file has another; give --array to use that."
                    .formatted(now.id(), earlier.obsId()));
      }
    }
    return new TelescopeArray(known);
  }

  private List<Telescope> telescopes(TelescopeArray array) {
    List<Integer> ids = telescopeIds;
    if (ids.isEmpty()) {
      ids =
          array.telescopes().stream()
              .filter(t -> t.subarray() == change.subarray)
              .map(Telescope::id)
              .toList();
    }
    if (ids.isEmpty()) {
      throw new InputException(
          "the array file has no telescope in subarray "
              + change.subarray
              + "; give --telescopes, or check --subarray.");
    }
    for (int id : without) {
      if (!ids.contains(id)) {
        throw new InputException("--without: telescope " + id + " is not one of " + ids + ".");
      }
    }
    return ids.stream()
        .distinct()
        .filter(id -> !without.contains(id))
        .map(id -> telescope(array, id))
        .toList();
  }

  private static Telescope telescope(TelescopeArray array, int id) {
    return array.telescopes().stream()
        .filter(telescope -> telescope.id() == id)
        .findAny()
        .orElseThrow(
            () ->
                new InputException(
                    "telescope "
                        + id
                        + " is unknown, as the array file lacks it; check --telescopes and --array."));
  }
}
