package io.ticks.engine.model;

import static org.assertj.core.api.Assertions.assertThat;

import io.ticks.engine.Fixtures;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

class SlicingTest {
  @Test
  void theFirstSliceWithATimeIsTheFirstThatHoldsIt() {
    SplittableRandom random = new SplittableRandom(1);
    for (int i = 0; i < 10_000; i++) {
      Rule rule = new Rule(random.nextLong(1L << random.nextInt(24)), 2, Map.of(), Set.of(), null);
      Slicing slicing = Fixtures.slicing(Fixtures.telescopes(1), rule);
      long edge = random.nextBoolean() ? slicing.low(Fixtures.SLICE) : slicing.high(Fixtures.SLICE);
      long nanos = edge + random.nextLong(-2, 3);
      for (long slice = Fixtures.SLICE - 6; slice <= Fixtures.SLICE + 6; slice++) {
        assertThat(slice >= slicing.firstSliceWith(nanos)).isEqualTo(nanos < slicing.high(slice));
      }
    }
  }
}
