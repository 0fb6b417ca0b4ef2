package io.ticks.demo;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;

class DemoResultTest {
  private final RecordDigest expected = new RecordDigest();
  private final RecordDigest found = new RecordDigest();

  @Test
  void theSameRecordsAgreeInAnyOrder() {
    expected.trigger(1, 10, 1, 0);
    expected.trigger(2, 12, 1, 0);
    found.trigger(2, 12, 1, 0);
    found.trigger(1, 10, 1, 0);
    assertThat(result().agrees()).isTrue();
  }

  @Test
  void swappedStampsDisagreeThoughTheCountsMatch() {
    expected.trigger(1, 10, 1, 0);
    expected.trigger(2, 11, 1, 0);
    found.trigger(1, 11, 1, 0);
    found.trigger(2, 10, 1, 0);
    assertThat(result().agrees()).isFalse();
  }

  @Test
  void aCoincidenceWithAnotherMemberDisagrees() {
    expected.coincidence(1, 10, List.of(1, 2));
    found.coincidence(1, 10, List.of(1, 3));
    assertThat(result().agrees()).isFalse();
  }

  @Test
  void aCoincidenceOneNanosecondOffDisagrees() {
    expected.coincidence(1, 10, List.of(1, 2));
    found.coincidence(1, 11, List.of(1, 2));
    assertThat(result().agrees()).isFalse();
  }

  private DemoResult result() {
    return new DemoResult(expected, found, 0, 0, Optional.empty());
  }
}
