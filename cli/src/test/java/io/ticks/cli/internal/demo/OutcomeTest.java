package io.ticks.cli.internal.demo;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;

class OutcomeTest {
  private final Tally expected = new Tally();
  private final Tally found = new Tally();

  @Test
  void theSameRecordsAgreeInAnyOrder() {
    expected.trigger(1, 10, 1, 0);
    expected.trigger(2, 12, 1, 0);
    found.trigger(2, 12, 1, 0);
    found.trigger(1, 10, 1, 0);
    assertThat(new Outcome(expected, found, 0).agrees()).isTrue();
  }

  @Test
  void swappedStampsDisagreeThoughTheCountsMatch() {
    expected.trigger(1, 10, 1, 0);
    expected.trigger(2, 11, 1, 0);
    found.trigger(1, 11, 1, 0);
    found.trigger(2, 10, 1, 0);
    assertThat(new Outcome(expected, found, 0).agrees()).isFalse();
  }

  @Test
  void aCoincidenceWithAnotherMemberDisagrees() {
    expected.coincidence(1, 10, List.of(1, 2));
    found.coincidence(1, 10, List.of(1, 3));
    assertThat(new Outcome(expected, found, 0).agrees()).isFalse();
  }

  @Test
  void aCoincidenceOneNanosecondOffDisagrees() {
    expected.coincidence(1, 10, List.of(1, 2));
    found.coincidence(1, 11, List.of(1, 2));
    assertThat(new Outcome(expected, found, 0).agrees()).isFalse();
  }
}
