package io.ticks.client;

import static org.assertj.core.api.Assertions.assertThat;

import io.ticks.client.RangeSearch.Side;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.function.LongFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RangeSearchTest {
  /** Three days at 40 kHz, of which an observation takes 20 minutes. */
  private static final OffsetRange WHOLE = new OffsetRange(5_000, 10_368_000_000L);

  private static final long LENGTH = 48_000_000;

  private int probes;

  private static Side side(long offset, OffsetRange observation) {
    return offset < observation.from()
        ? Side.BEFORE
        : offset < observation.to() ? Side.NEAR : Side.AFTER;
  }

  private void assertFinds(
      OffsetRange observation, List<Long> guesses, LongFunction<Set<Side>> probe) {
    RangeSearch.Result result =
        RangeSearch.divide(
            WHOLE,
            1000,
            guesses,
            offset -> {
              probes++;
              return new RangeSearch.Sample(probe.apply(offset), Set.of());
            });

    assertThat(result.wanted())
        .anyMatch(range -> range.from() <= observation.from() && observation.to() <= range.to());
    assertThat(result.wanted().stream().mapToLong(range -> range.to() - range.from()).sum())
        .isLessThan(observation.to() - observation.from() + 10_000);
    assertThat(probes).isLessThan(100);
    List<OffsetRange> all = new ArrayList<>(result.wanted());
    all.addAll(result.skipped());
    all.sort(Comparator.comparingLong(OffsetRange::from));
    long reached = WHOLE.from();
    for (OffsetRange range : all) {
      assertThat(range.from()).isEqualTo(reached);
      reached = range.to();
    }
    assertThat(reached).isEqualTo(WHOLE.to());
  }

  @ParameterizedTest
  @ValueSource(longs = {5_000, 5_001, 1_296_000_000, 7_777_777_777L, 10_320_000_000L})
  void twentyMinutesOfThreeDaysAreFoundAndLittleElseIsRead(long from) {
    OffsetRange observation = new OffsetRange(from, from + LENGTH);
    assertFinds(observation, List.of(), offset -> Set.of(side(offset, observation)));
  }

  @Test
  void anObservationOfOneRecordIsFound() {
    OffsetRange observation = new OffsetRange(123_456_789, 123_456_790);
    assertFinds(observation, List.of(), offset -> Set.of(side(offset, observation)));
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aBoardWithAWrongClockNeitherHidesItNorMakesAllBeRead(boolean ahead) {
    OffsetRange observation = new OffsetRange(3_000_000_000L, 3_000_000_000L + LENGTH);
    assertFinds(
        observation,
        List.of(),
        offset -> EnumSet.of(side(offset, observation), ahead ? Side.AFTER : Side.BEFORE));
  }

  @Test
  void theHostsClockFindsItWhereTheBoardsHadNoTimeBeforeAndAfter() {
    OffsetRange observation = new OffsetRange(3_000_000_000L, 3_000_000_000L + LENGTH);
    assertFinds(
        observation,
        List.of(observation.from() + 70, observation.to() + 70),
        offset -> Set.of(side(offset, observation) == Side.NEAR ? Side.NEAR : Side.BEFORE));
  }
}
