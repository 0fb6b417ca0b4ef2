package io.ticks.engine.search;

import static org.assertj.core.api.Assertions.assertThat;

import io.ticks.array.Telescope;
import io.ticks.engine.Fixtures;
import io.ticks.engine.model.Rule;
import io.ticks.engine.slice.Slice;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;

class SliceSearchTest {
  private record Hit(long nanos, int place, int row) {}

  @Test
  void aChanceTriggerThatTakesHalfOfAShowerLeavesTheOtherHalfPartnered() {
    List<Telescope> telescopes = Fixtures.telescopes(3);
    Slice slice =
        Fixtures.slice(
            telescopes,
            Rule.DEFAULT,
            Fixtures.SLICE,
            new long[] {1000, 5000},
            new long[] {1400},
            new long[] {1401, 5401});
    SliceSearch search = Fixtures.search(telescopes, Rule.DEFAULT, slice);

    assertThat(search.roles(0)).startsWith(SliceSearch.MEMBER, (byte) 0);
    assertThat(search.roles(1)).startsWith(SliceSearch.MEMBER);
    assertThat(search.roles(2)).startsWith(SliceSearch.PARTNERED, (byte) 0);
  }

  @Test
  void justTheTriggersThatSomeWindowWouldTakeAreMembersOrPartnered() {
    SplittableRandom random = new SplittableRandom(1);
    List<Telescope> telescopes = Fixtures.telescopes("LST", "LST", "MST", "MST", "MST");
    int partnered = 0;
    for (int round = 0; round < 300; round++) {
      Rule rule =
          new Rule(
              100,
              random.nextInt(2, 5),
              random.nextBoolean() ? Map.of("LST", 2) : Map.of(),
              Set.of(),
              null);
      long[][] times = new long[telescopes.size()][];
      List<Hit> hits = new ArrayList<>();
      for (int place = 0; place < times.length; place++) {
        times[place] = random.longs(12, 0, 4000).distinct().sorted().toArray();
        for (int row = 0; row < times[place].length; row++) {
          hits.add(new Hit(times[place][row], place, row));
        }
      }
      SliceSearch search =
          Fixtures.search(
              telescopes, rule, Fixtures.slice(telescopes, rule, Fixtures.SLICE, times));

      Set<Hit> wanted =
          hits.stream()
              .flatMap(opener -> taken(opener, hits, rule).stream())
              .collect(Collectors.toSet());
      for (Hit hit : hits) {
        byte role = search.roles(hit.place())[hit.row()];
        assertThat(role != 0).as("%s in round %d", hit, round).isEqualTo(wanted.contains(hit));
        partnered += role == SliceSearch.PARTNERED ? 1 : 0;
      }
    }
    assertThat(partnered).isGreaterThan(100);
  }

  /** What the window at one trigger would take, if no trigger were ever used up. */
  private static List<Hit> taken(Hit opener, List<Hit> hits, Rule rule) {
    List<Hit> window =
        hits.stream()
            .filter(hit -> hit.nanos() >= opener.nanos() && hit.nanos() <= opener.nanos() + 100)
            .toList();
    boolean withLsts =
        window.stream().map(Hit::place).filter(place -> place < 2).distinct().count()
            >= rule.minPerType().getOrDefault("LST", 1);
    List<Hit> counted = window.stream().filter(hit -> withLsts || hit.place() >= 2).toList();
    return counted.stream().map(Hit::place).distinct().count() >= rule.minTelescopes()
        ? counted
        : List.of();
  }
}
