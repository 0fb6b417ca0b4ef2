package io.ticks.fuzz;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.ticks.cli.internal.option.Quantities;
import java.util.List;
import java.util.stream.Stream;
import picocli.CommandLine.TypeConversionException;

/** Durations, rates and directions are sensible, or refused as wrong usage. */
public final class QuantitiesFuzzer implements Fuzzer {
  @Override
  public List<byte[]> seeds() {
    return Stream.of("2.5us", "10 s", "14kHz", "70,-180.5")
        .map(text -> text.getBytes(UTF_8))
        .toList();
  }

  @Override
  public void parse(byte[] input) {
    String text = new String(input, UTF_8);
    List<Runnable> checks =
        List.of(
            () -> assertThat(Quantities.duration(text).toNanos()).isNotNegative(),
            () -> assertThat(Quantities.rate(text).hertz()).isFinite().isNotNegative(),
            () -> assertThat(Quantities.direction(text).altitudeDegrees()).isLessThanOrEqualTo(90));
    for (Runnable check : checks) {
      try {
        check.run();
      } catch (TypeConversionException refusal) {
        assertThat(refusal.getMessage()).isNotBlank();
      }
    }
  }
}
