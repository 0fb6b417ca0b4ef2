package io.ticks.cli.internal.option;

import io.ticks.simulator.model.PlannedFault.Kind;
import io.ticks.simulator.model.Scenario;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Option;

/** {@code --clock-step}, for the commands that simulate boards. */
public final class ClockStepOption {
  @Option(
      names = "--clock-step",
      paramLabel = "ID=STEP[@TIME[..END]]",
      description =
          "Step this telescope's clock, as in 3=118.8us or 3=-5ms@10s..12s. Default time: 4s into the run.")
  private List<String> steps = new ArrayList<>();

  public boolean isGiven() {
    return !steps.isEmpty();
  }

  public Scenario applyTo(Scenario scenario) {
    FaultText.addTo(scenario, "--clock-step", Kind.CLOCK_STEP, steps);
    return scenario;
  }
}
