package io.ticks.cli.internal.observe;

import io.ticks.engine.model.ObservationRecords;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** {@code ticks observe stop}. */
@Command(
    name = "stop",
    description = {
      "End a subarray's observation. The app's array file and flags then hold again.",
      "A stop at the very start of a queued observation cancels it."
    })
final class ObserveStop implements Callable<Integer> {
  @Option(
      names = "--obs-id",
      paramLabel = "N",
      description = "Refuse unless this is the one that runs then.")
  private long obsId;

  @Mixin private ChangeOptions change;
  @Spec private CommandSpec spec;

  @Override
  public Integer call() throws InterruptedException {
    change.publish(nanos -> ObservationRecords.stop(change.subarray, obsId, nanos), spec);
    return 0;
  }
}
