package io.ticks.cli.internal.print;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class UtcTextTest {
  @Test
  void onlyTimeZeroIsNotShownAsADate() {
    assertThat(UtcText.ofTai(0, 0)).isEqualTo("0");
    assertThat(UtcText.ofTai(0, 1)).isEqualTo("1969-12-31T23:59:50.000000001Z");
    assertThat(UtcText.ofTai(1_748_986_237, 5)).isEqualTo("2025-06-03T21:30:00.000000005Z");
  }
}
