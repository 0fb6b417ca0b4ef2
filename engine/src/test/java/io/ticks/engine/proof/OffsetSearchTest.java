package io.ticks.engine.proof;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.LongStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class OffsetSearchTest {
  private static final long SPAN_NANOS = 600_000_000;

  private final SplittableRandom random = new SplittableRandom(1);

  /** Showers that light three other telescopes at once. */
  private long[] reference(long[] showers) {
    return Arrays.stream(showers)
        .flatMap(time -> random.longs(3, time - 8, time + 9))
        .sorted()
        .toArray();
  }

  @ParameterizedTest
  @CsvSource({"20, -100000000", "2000, 100000000", "2000, 128", "50000, -1583800"})
  void anOffsetIsFoundWhereAThirdOfTheTriggersAreShared(int showers, long offsetNanos) {
    long[] times = random.longs(showers, 0, SPAN_NANOS).toArray();
    long[] stamps =
        LongStream.concat(Arrays.stream(times), random.longs(2L * showers, 0, SPAN_NANOS))
            .map(time -> time + offsetNanos)
            .sorted()
            .toArray();

    assertThat(OffsetSearch.find(stamps, reference(times), 0, 100).orElseThrow())
        .isCloseTo(offsetNanos, within(4L));
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 20, 2000, 20_000})
  void unrelatedShowersHaveNone(int showers) {
    for (int round = 0; round < 5; round++) {
      long[] stamps = reference(random.longs(showers, 0, SPAN_NANOS).toArray());

      assertThat(
              OffsetSearch.find(
                  stamps, reference(random.longs(showers, 0, SPAN_NANOS).toArray()), 0, 100))
          .isEmpty();
    }
  }
}
