package io.ticks.archive.tally;

import static org.assertj.core.api.Assertions.assertThat;

import io.ticks.archive.model.Stretch;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.IntPredicate;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TriggerRunsTest {
  private static final long MILLI = 1_000_000;
  private static final long SECOND = 1000 * MILLI;

  private final TriggerRuns runs = new TriggerRuns();

  /** Trigger i comes after i milliseconds. */
  private void add(int i, long firstCount) {
    runs.add(i * MILLI, firstCount + i, 500 + i / 1000);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void lossesAreCountedExactlyAcrossAWrapAndInAnyOrder(boolean shuffled) {
    IntPredicate lost = i -> i % 97 == 50 || (i > 3000 && i < 5000);
    List<Integer> order = new ArrayList<>();
    for (int i = 0; i < 10_000; i++) {
      if (!lost.test(i)) {
        order.add(i);
      }
    }
    if (shuffled) {
      Collections.shuffle(order, new Random(1));
    }
    order.forEach(i -> add(i, (1L << 32) - 4000));

    assertThat(runs.lost(10 * SECOND)).isEqualTo(10_000 - order.size());
    assertThat(runs.triggering(new Stretch(0, 12 * SECOND)))
        .containsExactly(new Stretch(0, 3 * SECOND), new Stretch(5 * SECOND, 9999 * MILLI));
  }

  @ParameterizedTest
  @ValueSource(ints = {20, 3000})
  void aResetIsNoLossAndHidesNone(int pauseMillis) {
    add(0, 4_000_000_000L);
    add(5, 4_000_000_000L);
    runs.add((5 + pauseMillis) * MILLI, 1, 0);
    runs.add((6 + pauseMillis) * MILLI, 3, 0);

    assertThat(runs.lost(10 * SECOND)).isEqualTo(4 + 1);
  }

  @Test
  void aStampThatIsOutOfPlaceIsNoLoss() {
    for (int i = 0; i < 10_000; i++) {
      runs.add(i == 100 ? 7 * SECOND + 1 : i * MILLI, i, 500 + i / 1000);
    }
    assertThat(runs.lost(10 * SECOND)).isZero();
  }

  @Test
  void aSlowBoardIsNotSilentBetweenItsTriggers() {
    for (int i = 0; i < 10_000; i++) {
      runs.add(i * SECOND, i, i);
    }
    Stretch whole = new Stretch(0, 10_000 * SECOND);
    assertThat(runs.triggering(whole)).containsExactly(whole);
    assertThat(runs.lost(whole.toNanos())).isZero();
  }
}
