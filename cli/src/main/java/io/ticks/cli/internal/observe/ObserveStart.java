package io.ticks.cli.internal.observe;

import io.ticks.array.Telescope;
import io.ticks.array.TelescopeArray;
import io.ticks.cli.internal.option.PolicyOptions;
import io.ticks.cli.internal.option.RuleOptions;
import io.ticks.engine.model.ObservationRecords;
import io.ticks.engine.model.ObservationSettings;
import io.ticks.engine.model.Policy;
import io.ticks.engine.model.Rule;
import io.ticks.errors.InputException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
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

  @Mixin private ChangeOptions change;
  @Mixin private RuleOptions ruleOptions;
  @Mixin private PolicyOptions policyOptions;
  @Spec private CommandSpec spec;

  @Override
  public Integer call() throws InterruptedException {
    TelescopeArray array = change.array.required();
    List<Telescope> telescopes = telescopes(array);
    Rule rule = policyOptions.check(ruleOptions.rule(array));
    Policy policy = policyOptions.policy();
    change.publish(
        nanos ->
            ObservationRecords.start(
                new ObservationSettings(
                    obsId, sbId, change.subarray, nanos, telescopes, rule, policy)),
        spec);
    return 0;
  }

  private List<Telescope> telescopes(TelescopeArray array) {
    if (!telescopeIds.isEmpty()) {
      return telescopeIds.stream().distinct().map(id -> telescope(array, id)).toList();
    }
    List<Telescope> own =
        array.telescopes().stream().filter(t -> t.subarray() == change.subarray).toList();
    if (own.isEmpty()) {
      throw new InputException(
          "the array file has no telescope in subarray "
              + change.subarray
              + "; give --telescopes, or check --subarray.");
    }
    return own;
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
                        + " is unknown, as the array file lacks it; check --telescopes."));
  }
}
