package io.ticks.system;

import static org.assertj.core.api.Assertions.assertThat;

import io.ticks.engine.model.Rule;
import io.ticks.examples.DaqConsumer;
import io.ticks.protocol.TriggerClass;
import io.ticks.simulator.Simulation;
import io.ticks.simulator.model.Scenario;
import io.ticks.simulator.model.SentTrigger;
import io.ticks.simulator.model.TruthRule;
import io.ticks.stack.PartProcess;
import io.ticks.system.harness.Checkout;
import io.ticks.system.harness.Eventually;
import io.ticks.system.harness.Site;
import io.ticks.system.harness.Traffic;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;

class DaqExampleIT {
  @Test
  void theExampleKeepsCoincidencesAndPedestalsAndDropsTheRest() throws Exception {
    try (Site site = Site.of(3).batches(false)) {
      site.start();
      PartProcess daq =
          site.own(
              PartProcess.start(
                  Checkout.log("daq"),
                  Site.SHORT_LIVED_JVM,
                  DaqConsumer.class.getName(),
                  List.of(
                      site.cluster().bootstrapServers(),
                      site.cluster().registryUrl(),
                      site.name(),
                      "2")));
      daq.awaitOutput("ready");
      Scenario scenario =
          new Scenario(site.array())
              .seed(1)
              .rateHz(500)
              .pedestalShare(0.05)
              .duration(Duration.ofSeconds(3));
      List<String> expected = fatesOfTelescope2(scenario);
      Traffic traffic = site.send(scenario, network -> network);
      traffic.runSeconds(3);

      Eventually.await("a fate for each event").until(() -> fates(daq).size() >= expected.size());
      List<String> fates = fates(daq);
      // A stall of this machine makes a verdict say keep_all, which is never wrong.
      assertThat(fates)
          .hasSameSizeAs(expected)
          .filteredOn(fate -> !fate.endsWith("in_doubt"))
          .isSubsetOf(expected)
          .hasSizeGreaterThan(expected.size() / 2)
          .anyMatch(fate -> fate.startsWith("drop"))
          .anyMatch(fate -> fate.endsWith("pedestal"))
          .anyMatch(fate -> fate.endsWith("coincidence"));
    }
  }

  private static List<String> fates(PartProcess daq) {
    return daq.output().lines().filter(line -> line.matches("keep \\d+ \\w+|drop \\d+")).toList();
  }

  private static List<String> fatesOfTelescope2(Scenario scenario) {
    Simulation simulation = new Simulation(scenario, (board, taiNanos, datagram, length) -> {});
    List<SentTrigger> sent = new ArrayList<>();
    Set<SentTrigger> members = new HashSet<>();
    simulation.onTrigger(sent::add);
    simulation.track(
        TruthRule.window(Rule.DEFAULT.windowNanos()), found -> members.addAll(found.triggers()));
    simulation.runToEnd();
    return sent.stream()
        .filter(t -> t.telescopeId() == 2 && !t.busy())
        .map(
            t ->
                TriggerClass.of(t.spi()) == TriggerClass.PEDESTAL
                    ? "keep " + t.readoutCounter() + " pedestal"
                    : members.contains(t)
                        ? "keep " + t.readoutCounter() + " coincidence"
                        : "drop " + t.readoutCounter())
        .toList();
  }
}
