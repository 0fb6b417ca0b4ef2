package io.ticks.night;

import static io.ticks.night.Night.MILLIS;
import static io.ticks.night.Night.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.ticks.array.Direction;
import io.ticks.array.Telescope;
import io.ticks.array.TelescopeArray;
import io.ticks.engine.SortedSearch;
import io.ticks.engine.model.OfflineTrigger;
import io.ticks.engine.model.Rule;
import io.ticks.protocol.TriggerClass;
import io.ticks.schemas.Coincidence;
import io.ticks.schemas.CoincidenceMember;
import io.ticks.schemas.Summary;
import io.ticks.simulator.model.Scenario;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.TreeSet;
import org.junit.jupiter.api.Test;

/** The coincidence rule, on triggers given one by one. */
class RuleTest {
  private static final long T = 1_750_000_000 * SECONDS;
  private static final int PHYSICS = 1;
  private static final int PEDESTAL = 1 << 5;

  private static final TelescopeArray MIXED =
      Telescopes.of(
          5, id -> Telescopes.at(id, id <= 2 ? "LST" : id <= 4 ? "MST" : "SST", 0, 0, 0, 1));
  private static final Rule TWO_LST = new Rule(100, 2, Map.of("LST", 2), Set.of(), null);

  private record Hit(int telescopeId, long stampNanos, int spi) {}

  private static Hit hit(int telescopeId, long nanos) {
    return new Hit(telescopeId, T + nanos, PHYSICS);
  }

  private static Outcome search(TelescopeArray array, Rule rule, List<Hit> hits) {
    Outcome outcome = new Outcome();
    SortedSearch search = new SortedSearch(array, rule, outcome);
    hits.stream()
        .sorted(Comparator.comparingLong(Hit::stampNanos))
        .forEach(
            h ->
                search.add(
                    h.telescopeId(),
                    new OfflineTrigger(h.stampNanos(), true, false, 0, 0, h.spi())));
    search.finish();
    return outcome;
  }

  private static List<List<Integer>> telescopes(Rule rule, Hit... hits) {
    return search(MIXED, rule, List.of(hits)).coincidences.stream()
        .map(Coincidence::getTelescopeIds)
        .toList();
  }

  @Test
  void theWindowIncludesBothEnds() {
    assertThat(telescopes(Rule.DEFAULT, hit(1, 0), hit(2, 400))).containsExactly(List.of(1, 2));
    assertThat(telescopes(Rule.DEFAULT, hit(1, 0), hit(2, 401))).isEmpty();
  }

  @Test
  void eachOfCtaosShowersIsOneWholeEvent() throws IOException {
    List<List<TrueSkyTest.Hit>> showers = TrueSkyTest.ctaoShowers();
    List<Hit> hits = new ArrayList<>();
    for (int i = 0; i < showers.size(); i++) {
      for (TrueSkyTest.Hit each : showers.get(i)) {
        hits.add(hit(each.telescopeId(), i * MILLIS + each.nanos()));
      }
    }

    assertThat(search(Telescopes.bench(19), Rule.DEFAULT, hits).coincidences)
        .map(Coincidence::getMultiplicity)
        .hasSize(25)
        .isEqualTo(showers.stream().map(List::size).toList());
  }

  @Test
  void aCoincidenceMayStraddleASecond() {
    assertThat(search(MIXED, Rule.DEFAULT, List.of(hit(2, -1), hit(1, 99))).coincidences)
        .singleElement()
        .satisfies(c -> assertThat(Outcome.nanos(c)).isEqualTo(T - 1));
  }

  @Test
  void aTelescopeDoesNotCoincideWithItself() {
    assertThat(telescopes(Rule.DEFAULT, hit(1, 0), hit(1, 50))).isEmpty();
  }

  @Test
  void aTypeWithTooFewTelescopesIsLeftOut() {
    assertThat(telescopes(TWO_LST, hit(1, 0), hit(3, 5))).isEmpty();
    assertThat(telescopes(TWO_LST, hit(1, 0), hit(3, 5), hit(4, 9))).containsExactly(List.of(3, 4));
    assertThat(telescopes(TWO_LST, hit(3, 0), hit(1, 5), hit(4, 9))).containsExactly(List.of(3, 4));
    assertThat(telescopes(TWO_LST, hit(3, 0), hit(5, 5))).containsExactly(List.of(3, 5));
    assertThat(telescopes(TWO_LST, hit(1, 0), hit(2, 3), hit(3, 5)))
        .containsExactly(List.of(1, 2, 3));
  }

  @Test
  void classesJoinUnlessTheyAreExcluded() {
    Hit[] hits = {hit(1, 0), new Hit(2, T, PEDESTAL), hit(3, 0)};

    assertThat(telescopes(Rule.DEFAULT, hits)).containsExactly(List.of(1, 2, 3));
    assertThat(telescopes(new Rule(100, 2, Map.of(), Set.of(TriggerClass.PEDESTAL), null), hits))
        .containsExactly(List.of(1, 3));
  }

  @Test
  void theSignOfTheGeometricDelayIsTheOneWorkedOutOnPaper() {
    // A shower from the east at 60 degrees reaches a telescope 600 m to the east (y = -600) first,
    // by 600 m * cos 60 / 0.29972 m/ns = 1000.9 ns. That telescope's stamps are also 250 ns late.
    TelescopeArray array =
        Telescopes.of(2, id -> Telescopes.at(id, "", 0, id == 2 ? -600 : 0, id == 2 ? 250 : 0, 1));
    List<Hit> hits = List.of(hit(1, 5000), hit(2, 5000 - 1001 + 250));

    assertThat(
            search(array, new Rule(0, 2, Map.of(), Set.of(), new Direction(60, 90)), hits)
                .coincidences)
        .singleElement()
        .satisfies(
            c -> {
              assertThat(Outcome.nanos(c)).isEqualTo(T + 5000);
              assertThat(c.getTriggers())
                  .extracting(CoincidenceMember::getNanoseconds)
                  .containsExactly(5000, 4249);
            });
    assertThat(
            search(array, new Rule(100, 2, Map.of(), Set.of(), new Direction(60, 270)), hits)
                .coincidences)
        .isEmpty();
  }

  @Test
  void theEngineAgreesWithANaiveRuleOnDenseTriggersAcrossSliceEdges() {
    long found = 0;
    for (long seed = 0; seed < 400; seed++) {
      SplittableRandom random = new SplittableRandom(seed);
      TelescopeArray array =
          Telescopes.of(
              random.nextInt(2, 9),
              id ->
                  Telescopes.at(
                      id,
                      random.nextBoolean() ? "LST" : "MST",
                      random.nextDouble(-99, 99),
                      random.nextDouble(-99, 99),
                      random.nextLong(-100 * MILLIS, 100 * MILLIS),
                      random.nextInt(1, 3)));
      Rule rule =
          new Rule(
              random.nextInt(200),
              random.nextInt(1, 4),
              Map.of("LST", random.nextInt(1, 4)),
              random.nextBoolean() ? Set.of() : Set.of(TriggerClass.PEDESTAL),
              random.nextBoolean()
                  ? null
                  : new Direction(random.nextDouble(90), random.nextDouble(360)));
      Set<Hit> hits =
          new TreeSet<>(
              Comparator.comparingLong(Hit::stampNanos).thenComparingInt(Hit::telescopeId));
      int spread = random.nextInt(100, 30_000);
      for (int i = random.nextInt(1200); i > 0; i--) {
        Telescope telescope = array.telescopes().get(random.nextInt(array.telescopes().size()));
        long nanos = T + random.nextInt(-1, 2) * 25 * MILLIS + random.nextInt(-spread, spread);
        hits.add(
            new Hit(
                telescope.id(),
                nanos + telescope.delayNanos(),
                random.nextInt(9) == 0 ? PEDESTAL : PHYSICS));
      }
      List<List<Object>> actual =
          search(array, rule, List.copyOf(hits)).sortedCoincidences().stream()
              .map(
                  c ->
                      List.<Object>of(
                          c.getSubarray(),
                          Outcome.nanos(c),
                          c.getMultiplicity(),
                          c.getTriggers().stream()
                              .map(
                                  m ->
                                      List.of(
                                          (long) m.getTelescopeId(),
                                          TriggerId.of(m).stampNanos(),
                                          (long) m.getOffsetNs()))
                              .toList()))
              .toList();
      List<List<Object>> expected = new ArrayList<>(naive(array, rule, hits, 1));
      expected.addAll(naive(array, rule, hits, 2));
      Invariants.same("coincidences of seed " + seed, actual, expected);
      found += actual.size();
    }
    assertThat(found).isGreaterThan(10_000);
  }

  private record Corrected(Telescope telescope, long stampNanos, long nanos) {}

  private static List<List<Object>> naive(
      TelescopeArray array, Rule rule, Set<Hit> hits, int subarray) {
    List<Corrected> unused = new LinkedList<>();
    for (Hit hit : hits) {
      Telescope telescope = array.telescopes().get(hit.telescopeId() - 1);
      long lead = rule.pointing() == null ? 0 : rule.pointing().directionAt(0).leadNanos(telescope);
      if (telescope.subarray() == subarray
          && !rule.excludedClasses().contains(TriggerClass.of(hit.spi()))) {
        unused.add(
            new Corrected(
                telescope, hit.stampNanos(), hit.stampNanos() - telescope.delayNanos() + lead));
      }
    }
    unused.sort(
        Comparator.comparingLong(Corrected::nanos).thenComparingInt(c -> c.telescope().id()));
    List<List<Object>> found = new ArrayList<>();
    while (!unused.isEmpty()) {
      Corrected first = unused.get(0);
      List<Corrected> window =
          unused.stream().takeWhile(c -> c.nanos() - first.nanos() <= rule.windowNanos()).toList();
      List<Corrected> members =
          window.stream()
              .filter(
                  c ->
                      distinct(
                              window.stream()
                                  .filter(o -> o.telescope().type().equals(c.telescope().type()))
                                  .toList())
                          >= rule.minPerType().getOrDefault(c.telescope().type(), 1))
              .toList();
      if (members.contains(first) && distinct(members) >= rule.minTelescopes()) {
        found.add(
            List.of(
                subarray,
                first.nanos(),
                distinct(members),
                members.stream()
                    .map(
                        m ->
                            List.of(
                                (long) m.telescope().id(),
                                m.stampNanos(),
                                m.nanos() - first.nanos()))
                    .toList()));
        members.forEach(unused::remove);
      } else {
        unused.remove(0);
      }
    }
    return found;
  }

  private static int distinct(List<Corrected> triggers) {
    return (int) triggers.stream().mapToInt(c -> c.telescope().id()).distinct().count();
  }

  @Test
  void theExpectedAccidentalsMatchPureNoise() {
    for (int minTelescopes : List.of(2, 3)) {
      Rule rule =
          new Rule(minTelescopes == 2 ? 200 : 1000, minTelescopes, Map.of(), Set.of(), null);
      Night night =
          new Night(
                  new Scenario(Telescopes.bench(6))
                      .seed(1)
                      .rateHz(20_000)
                      .showerShare(0)
                      .pedestalShare(0),
                  rule)
              .run(2000)
              .end();
      Outcome outcome = night.live();
      double expected =
          outcome.summaries.stream().mapToLong(Summary::getAccidentalsMillionths).sum() / 1e6;

      assertThat(expected).isGreaterThan(500);
      assertThat((double) outcome.coincidences.size()).isCloseTo(expected, within(0.12 * expected));
      assertThat(outcome.summaries.stream().mapToLong(Summary::getCoincidences).sum())
          .isEqualTo(outcome.coincidences.size());
    }
  }
}
