package io.ticks.cli.internal.option;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.ticks.array.Direction;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import picocli.CommandLine.TypeConversionException;

class QuantitiesTest {
  @ParameterizedTest
  @CsvSource({
    "100ns,100",
    "2.5us,2500",
    "2.5\u00b5s,2500",
    "400 ms,400000000",
    ".5s,500000000",
    "2min,120000000000",
    "1h,3600000000000",
    "0,0"
  })
  void readsDurations(String text, long nanos) {
    assertThat(Quantities.duration(text).toNanos()).isEqualTo(nanos);
  }

  @Test
  void durationsAreExactWhereADoubleWouldRound() {
    SplittableRandom random = new SplittableRandom(1);
    for (int i = 0; i < 1000; i++) {
      long nanos = random.nextLong(Long.MAX_VALUE / 2);
      String text = "%d.%09ds".formatted(nanos / 1_000_000_000, nanos % 1_000_000_000);
      assertThat(Quantities.duration(text).toNanos()).as(text).isEqualTo(nanos);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "100", "-1s", "0.5ns", "1e3s", "10 parsecs", "99999999999h", "NaNs"})
  void refusesOtherDurations(String text) {
    assertThatThrownBy(() -> Quantities.duration(text))
        .isInstanceOf(TypeConversionException.class)
        .hasMessageContaining("'" + text + "'");
  }

  @ParameterizedTest
  @CsvSource({"14kHz,14000", "2.56MHz,2560000", "500,500", "1.2khz,1200", "0Hz,0"})
  void readsRates(String text, double hertz) {
    assertThat(Quantities.rate(text).hertz()).isEqualTo(hertz);
  }

  @ParameterizedTest
  @ValueSource(strings = {"5mHz", "-1Hz", "fast", "Infinity"})
  void refusesOtherRates(String text) {
    assertThatThrownBy(() -> Quantities.rate(text)).isInstanceOf(TypeConversionException.class);
  }

  @Test
  void readsADirectionAndRefusesOneBelowTheHorizon() {
    assertThat(Quantities.direction("70.5, -20")).isEqualTo(new Direction(70.5, -20));
    assertThatThrownBy(() -> Quantities.direction("-5,0")).hasMessageContaining("altitude -5");
    assertThatThrownBy(() -> Quantities.direction("70,5,180")).hasMessageContaining("70,180");
  }
}
