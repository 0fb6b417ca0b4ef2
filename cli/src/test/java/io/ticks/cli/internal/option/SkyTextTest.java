package io.ticks.cli.internal.option;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import io.ticks.array.ObservatorySite;
import io.ticks.array.Track;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SkyTextTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
      83.63308, 22.0145             | 83.63308 | 22.0145
      05:34:31.94,+22:00:52.2       | 83.63308 | 22.0145
      05h34m31.94s +22d00m52.2s     | 83.63308 | 22.0145
      05 34 31.94 +22 00 52.2       | 83.63308 | 22.0145
      5h 34m 31.94s, 22° 00′ 52.2″  | 83.63308 | 22.0145
      83d37m59.1s,22°0'52.2"        | 83.63308 | 22.0145
      5h34.5m,22                    | 83.625   | 22
      12:30,−00:30:00               | 187.5    | -0.5
      """)
  void everyFormGivesDegrees(String text, double rightAscension, double declination) {
    Track track = SkyText.track(text, ObservatorySite.NORTH);

    assertThat(track.rightAscensionDegrees()).isCloseTo(rightAscension, within(1e-5));
    assertThat(track.declinationDegrees()).isCloseTo(declination, within(1e-5));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "5:61:00,22",
        "5:34:60,22",
        "83:37:59,22",
        "5:34,1h30m",
        "5:34:31",
        "83,6,22,0",
        "Crab",
        ""
      })
  void whatIsNoPlaceIsRefused(String text) {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> SkyText.track(text, ObservatorySite.NORTH))
        .withMessageContaining("right ascension");
  }
}
