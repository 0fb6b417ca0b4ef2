package io.ticks.cli.internal.option;

import io.ticks.simulator.model.PlannedFault.Kind;
import io.ticks.simulator.model.Scenario;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The faults that {@code simulate} can play. */
public final class FaultOptions {
  @Mixin private ClockStepOption clockStep;

  @Option(
      names = "--silence",
      paramLabel = "ID[@TIME[..END]]",
      description = "Nothing arrives from this board, as in 3@10s..15s.")
  private List<String> silences = new ArrayList<>();

  @Option(
      names = "--loss",
      paramLabel = "ID=PERCENT[@TIME[..END]]",
      description = "This board loses datagrams, as in 3=5%% or all=0.1%%@0s.")
  private List<String> losses = new ArrayList<>();

  @Option(
      names = "--lost-lock",
      paramLabel = "ID[@TIME[..END]]",
      description = "This board says that its time is not valid, as in 3@10s..15s.")
  private List<String> lostLocks = new ArrayList<>();

  public void applyTo(Scenario scenario) {
    clockStep.applyTo(scenario);
    FaultText.addTo(scenario, "--silence", Kind.SILENCE, silences);
    FaultText.addTo(scenario, "--loss", Kind.LOSS, losses);
    FaultText.addTo(scenario, "--lost-lock", Kind.LOST_LOCK, lostLocks);
  }
}
