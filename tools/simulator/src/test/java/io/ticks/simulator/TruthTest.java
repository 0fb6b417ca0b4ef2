package io.ticks.simulator;

import static org.assertj.core.api.Assertions.assertThat;

import io.ticks.array.Direction;
import io.ticks.array.Telescope;
import io.ticks.array.TelescopeArray;
import io.ticks.protocol.TriggerClass;
import io.ticks.simulator.model.Scenario;
import io.ticks.simulator.model.SentTrigger;
import io.ticks.simulator.model.TrueCoincidence;
import io.ticks.simulator.model.TruthRule;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;

class TruthTest {
  @Test
  void theStreamedTruthIsTheRuleAppliedToTheWholeRun() {
    for (int seed = 0; seed < 16; seed++) {
      SplittableRandom random = new SplittableRandom(seed);
      TelescopeArray array = Layouts.site(random);
      TruthRule rule =
          new TruthRule(
              seed % 2 == 0 ? 10 : 20_000,
              random.nextInt(2, 4),
              random.nextBoolean() ? Map.of() : Map.of("LST", 2),
              random.nextBoolean() ? Set.of() : Set.of(TriggerClass.PEDESTAL));
      Scenario scenario =
          new Scenario(array)
              .seed(seed)
              .rateHz(40_000)
              .pedestalShare(0.1)
              .pointing(new Direction(30, 200))
              .duration(Duration.ofMillis(80));
      Simulation simulation = new Simulation(scenario, (board, time, datagram, length) -> {});
      List<SentTrigger> sent = new ArrayList<>();
      List<TrueCoincidence> found = new ArrayList<>();
      simulation.onTrigger(sent::add);
      simulation.track(rule, found::add);
      simulation.runToEnd();

      List<TrueCoincidence> expected = new ArrayList<>(search(array, 1, sent, rule));
      expected.addAll(search(array, 2, sent, rule));
      found.sort(Comparator.comparingInt(TrueCoincidence::subarray));
      assertThat(found).as("seed %d", seed).isEqualTo(expected);
      assertThat(Simulation.truthOf(scenario.onHostClock(), rule).coincidences())
          .as("seed %d, counted afterwards", seed)
          .isEqualTo(expected.size());
    }
  }

  @Test
  void noiseCoincidesByChanceAtTheExpectedRate() {
    // Two boards at 100 kHz meet within 100 ns at 2 * 1e5 * 1e5 * 1e-7 = 2 kHz.
    Scenario noise =
        new Scenario(Layouts.bench(2))
            .showerShare(0)
            .rateHz(100_000)
            .duration(Duration.ofSeconds(1));

    assertThat(Simulation.truthOf(noise, TruthRule.window(100)).coincidences())
        .isBetween(1850L, 2150L);
  }

  private static List<TrueCoincidence> search(
      TelescopeArray array, int subarray, List<SentTrigger> sent, TruthRule rule) {
    Map<Integer, String> types =
        array.telescopes().stream()
            .filter(telescope -> telescope.subarray() == subarray)
            .collect(Collectors.toMap(Telescope::id, Telescope::type));
    LinkedList<SentTrigger> unused =
        sent.stream()
            .filter(t -> types.containsKey(t.telescopeId()))
            .filter(t -> !rule.excludedClasses().contains(TriggerClass.of(t.spi())))
            .sorted(
                Comparator.comparingLong(SentTrigger::trueNanos)
                    .thenComparingInt(SentTrigger::telescopeId))
            .collect(Collectors.toCollection(LinkedList::new));
    List<TrueCoincidence> found = new ArrayList<>();
    while (!unused.isEmpty()) {
      SentTrigger first = unused.getFirst();
      List<SentTrigger> window = new ArrayList<>();
      for (SentTrigger trigger : unused) {
        if (trigger.trueNanos() > first.trueNanos() + rule.windowNanos()) {
          break;
        }
        window.add(trigger);
      }
      rule.minPerType()
          .forEach(
              (type, least) -> {
                var ofType =
                    window.stream().filter(t -> types.get(t.telescopeId()).equals(type)).toList();
                if (telescopes(ofType) < least) {
                  window.removeAll(ofType);
                }
              });
      if (window.contains(first) && telescopes(window) >= rule.minTelescopes()) {
        found.add(new TrueCoincidence(subarray, first.trueNanos(), window));
        window.forEach(unused::remove);
      } else {
        unused.removeFirst();
      }
    }
    return found;
  }

  private static long telescopes(List<SentTrigger> triggers) {
    return triggers.stream().map(SentTrigger::telescopeId).distinct().count();
  }
}
