package io.ticks.cli.internal.option;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.ticks.errors.InputException;
import io.ticks.protocol.LeapSeconds;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class TaiTextTest {
  @ParameterizedTest
  @CsvSource({
    "1802035837.5,                  1802035837500000000",
    "2027-02-07T21:30:00.5Z,        1802035837500000000",
    "2027-02-07T22:30:00.5+01:00,   1802035837500000000",
    "2027-02-07 22:30:00.5+01,      1802035837500000000",
    "2027-02-07 21:30:00.500,       1802035837500000000",
    "2027-02-07T21:30:00.000000001, 1802035837000000001",
    "2027-02-07 21:30,              1802035837000000000",
    "2027-02-07,                    1801958437000000000",
    "2016-12-31 23:59:60.000,       1483228836000000000",
    "1970-01-01 00:01:00,           70000000000"
  })
  void isoWithNoZoneIsUtc(String text, long taiNanos) {
    assertThat(TaiText.nanos("--at", text, LeapSeconds.builtIn())).isEqualTo(taiNanos);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "61442.8958",
        "2461443.3958",
        "20270207",
        "202702072130",
        "2130",
        "0",
        "1802035837500",
        "21:30",
        "07/02/2027",
        "2027-02-30 21:30",
        "2027-02-07 21:30 CET"
      })
  void whatCouldBeMisreadIsRefusedWithTheFormsThatWork(String text) {
    assertThatThrownBy(() -> TaiText.nanos("--at", text, LeapSeconds.builtIn()))
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll("--at '" + text + "'", "TAI seconds", "2027-02-07T21:30:00Z");
  }
}
