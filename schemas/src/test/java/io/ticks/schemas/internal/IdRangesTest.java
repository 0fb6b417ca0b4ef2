package io.ticks.schemas.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

class IdRangesTest {
  @Test
  void neighboursMakeARange() {
    assertThat(IdRanges.text(List.of(7, 1, 2, 3, 4))).isEqualTo("1-4,7");
  }

  @Test
  void anyOneIdThatIsUnknownIsFound() {
    SplittableRandom random = new SplittableRandom(1);
    for (int round = 0; round < 200; round++) {
      List<Integer> ids =
          random.ints(random.nextInt(1, 1000), 1, 1 << random.nextInt(1, 17)).boxed().toList();
      Set<Integer> known = new HashSet<>(ids);
      String text = IdRanges.text(ids);
      assertThat(IdRanges.firstUnknown(text, known::contains)).isZero();

      known.remove(ids.get(0));
      assertThat(IdRanges.firstUnknown(text, known::contains)).isEqualTo(ids.get(0));
    }
  }
}
