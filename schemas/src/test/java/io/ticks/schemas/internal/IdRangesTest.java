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
    assertThat(IdRanges.parts(List.of(7, 1, 2, 3, 4))).containsExactly("1-4,7");
  }

  @Test
  void anyOneIdThatIsUnknownIsFoundInOneOfAFewParts() {
    SplittableRandom random = new SplittableRandom(1);
    for (int round = 0; round < 200; round++) {
      List<Integer> ids =
          random.ints(random.nextInt(1, 1000), 1, 1 << random.nextInt(1, 17)).boxed().toList();
      Set<Integer> known = new HashSet<>(ids);
      List<String> parts = IdRanges.parts(ids);
      assertThat(parts)
          .hasSizeLessThan(6)
          .allMatch(part -> IdRanges.firstUnknown(part, known::contains) == 0);

      known.remove(ids.get(0));
      assertThat(
              parts.stream()
                  .map(part -> IdRanges.firstUnknown(part, known::contains))
                  .filter(id -> id != 0))
          .containsExactly(ids.get(0));
    }
  }
}
