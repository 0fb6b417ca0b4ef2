package io.ticks.system;

import static org.assertj.core.api.Assertions.assertThat;

import io.ticks.array.Direction;
import io.ticks.protocol.LeapSeconds;
import io.ticks.simulator.model.Scenario;
import io.ticks.system.harness.Eventually;
import io.ticks.system.harness.Recorder;
import io.ticks.system.harness.Site;
import io.ticks.system.harness.Traffic;
import java.util.List;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;

/** The boards stand 200 m apart, so with a wrong pointing no shower fits into the window. */
class PointIT {
  @Test
  void pointingsApplyAtOnceOrFromTheirTimeWithNoRestart() throws Exception {
    try (Site site = Site.of(4).windowNanos(100)) {
      Recorder recorder = site.start();

      assertThat(Command.run(site.command("point", "30,0")).status()).isZero();
      Scenario scenario = new Scenario(site.array()).rateHz(1000).pointing(new Direction(30, 0));
      Traffic traffic = site.send(scenario, UnaryOperator.identity());
      Eventually.isLive(traffic, recorder);

      long turnNanos = traffic.nowNanos() + 5_000_000_000L;
      traffic.apply(simulation -> simulation.point(1, turnNanos, new Direction(40, 180)));
      Command turn =
          Command.run(
              site.command("point", "40,180", "--from", LeapSeconds.system().formatUtc(turnNanos)));
      assertThat(turn.err()).isEmpty();
      Eventually.await("the turn").until(() -> traffic.nowNanos() > turnNanos + 500_000_000);

      Eventually.losesNothing(traffic, recorder);
      assertThat(recorder.newestEventNanos()).isGreaterThan(turnNanos);
      assertThat(tail(site).lines())
          .hasSize(3)
          .contains(
              "1,0,0,30000000,0",
              "1,%d,%d,40000000,180000000"
                  .formatted(turnNanos / 1_000_000_000, turnNanos % 1_000_000_000));
    }
  }

  private static String tail(Site site) throws Exception {
    List<String> args =
        site.command(
            "tail", "pointing", "--from-beginning", "--idle-exit", "200ms", "--format", "csv");
    return Command.run(args).out();
  }
}
