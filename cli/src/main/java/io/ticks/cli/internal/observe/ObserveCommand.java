package io.ticks.cli.internal.observe;

import io.ticks.errors.InputException;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

/** {@code ticks observe}. */
@Command(
    name = "observe",
    description = "Start, stop and list observations, which the app follows with no restart.",
    footer = {
      "%nExamples:",
      "  ticks observe start --array array.csv --obs-id 97 --track 83.63308,22.0145 --site north",
      "  ticks observe start --like 97 --obs-id 98 --without 3",
      "  ticks observe stop",
      "  ticks observe list"
    },
    subcommands = {ObserveStart.class, ObserveStop.class, ObserveList.class})
public final class ObserveCommand implements Callable<Integer> {
  @Spec private CommandSpec spec;

  @Override
  public Integer call() {
    throw new InputException(
        "'observe' needs an action: " + String.join(", ", spec.subcommands().keySet()) + ".");
  }
}
