package io.ticks.calibration;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.ticks.calibration.SubarrayDelays.Delay;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

class SubarrayDelaysTest {
  private static final long START = 1_750_000_000_000_000_000L;
  private static final long SECOND = 1_000_000_000;

  private final SplittableRandom random = new SplittableRandom(3);
  private final List<List<Long>> triggers = new ArrayList<>();
  private long[] delays;

  @Test
  void delaysAreFoundOverTheWholeRangeAndAlongAChainOfNeighbours() {
    telescopes(0, 100_000_000, -100_000_000, 76_000_123, -7);
    for (int i = 0; i < 4; i++) {
      showers(300, 2, i, i + 1);
      showers(5000, 0, i);
    }
    Map<Integer, Delay> found = measure();
    for (int i = 0; i < delays.length; i++) {
      assertThat(found.get(i).nanos()).isCloseTo(delays[i], within(1L));
    }
    // Four links of 300 pairs. A pair's variance is 2 x 2² ns², and chance pairs add about 2.4.
    assertThat(found.get(4).uncertaintyNanos()).isCloseTo(Math.sqrt(4 * 10.4 / 300), within(0.05));
  }

  @Test
  void aFirstTelescopeWithFewPartnersInEachOtherIsTiedToAllOfThemTogether() {
    telescopes(0, 10_000, -20_000, 30_000, -40_000, 50_000, 60_000);
    showers(100, 1, 1, 2, 3, 4, 5, 6);
    for (int i = 1; i < delays.length; i++) {
      showers(2, 1, 0, i);
    }
    assertThat(measure().get(4).nanos()).isCloseTo(-40_000, within(2L));
  }

  @Test
  void theUncertaintyIsAsLargeAsTheErrors() {
    telescopes(LongStream.range(0, 41).map(i -> i * 1111).toArray());
    showers(20_000, 12, 0, 1);
    for (int i = 2; i < delays.length; i++) {
      showers(25, 12, 0, i);
    }
    Map<Integer, Delay> found = measure();
    double meanSquaredPull =
        IntStream.range(2, delays.length)
            .mapToDouble(
                i ->
                    Math.pow(
                        (found.get(i).nanos() - delays[i]) / found.get(i).uncertaintyNanos(), 2))
            .average()
            .orElseThrow();
    assertThat(meanSquaredPull).isBetween(0.5, 1.7);
  }

  @Test
  void unrelatedTriggersAndAnIdleTelescopeHaveNoPeak() {
    telescopes(0, 500, 0, 0);
    showers(1000, 2, 0, 1);
    showers(10_000, 0, 2);
    assertThat(measure()).containsOnlyKeys(0, 1);
  }

  @Test
  void pulsesWithAFixedPeriodDoNotPassForAPeak() {
    telescopes(0, 23_000_000);
    for (long time = 0; time < SECOND; time += 10_000_000) {
      triggers.get(0).add(START + time);
      triggers.get(1).add(START + time + delays[1]);
    }
    assertThat(measure()).isEmpty();
    showers(200, 1, 0, 1);
    assertThat(measure().get(1).nanos()).isEqualTo(delays[1]);
  }

  private void telescopes(long... trueDelays) {
    delays = trueDelays;
    LongStream.of(delays).forEach(delay -> triggers.add(new ArrayList<>()));
  }

  private void showers(int count, double jitterNanos, int... seenBy) {
    for (int shower = 0; shower < count; shower++) {
      long time = START + random.nextLong(SECOND);
      for (int i : seenBy) {
        triggers.get(i).add(time + delays[i] + Math.round(random.nextGaussian() * jitterNanos));
      }
    }
  }

  private Map<Integer, Delay> measure() {
    return SubarrayTiming.ofShowers(
            triggers.stream()
                .map(own -> own.stream().mapToLong(t -> t).sorted().toArray())
                .toList(),
            100)
        .delays();
  }
}
