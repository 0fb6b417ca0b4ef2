package io.ticks.array;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class TrackTest {
  private static final long SECONDS = 1_000_000_000;
  private static final Track CRAB = new Track(83.63308, 22.01450, ObservatorySite.NORTH);

  /** The expected values are ERFA's, without refraction. */
  @ParameterizedTest
  @CsvSource({
    "1798156837, 79.85391, 129.63795",
    "1798164037, 69.34104, 255.94740",
    "1798171237, 43.12524, 274.14163"
  })
  void theCrabIsWhereErfaPutsIt(long taiSecond, double altitude, double azimuth) {
    Direction direction = CRAB.directionAt(taiSecond * SECONDS);
    assertThat(direction.altitudeDegrees()).isCloseTo(altitude, within(0.001));
    assertThat(direction.azimuthDegrees()).isCloseTo(azimuth, within(0.001));
  }

  @Test
  void aTargetThatHasSetIsRefusedAndLeavesTheDirectionOnTheHorizon() {
    long noon = (1798156837L + 12 * 3600) * SECONDS;
    assertThat(CRAB.isUpAt(noon)).isFalse();
    assertThat(CRAB.directionAt(noon).altitudeDegrees()).isZero();
    assertThatThrownBy(() -> CRAB.requireUpAt(noon)).hasMessageContaining("below the horizon");
  }

  @ParameterizedTest
  @ValueSource(longs = {-200_000_000, 0, 1_483_228_836 * SECONDS, (1L << 32) * SECONDS})
  void thePoleStandsAtTheLatitudeAtAnyTimeThatABoardCanStamp(long taiNanos) {
    Direction pole = new Track(0, -90, ObservatorySite.SOUTH).directionAt(taiNanos);
    // Precession moves the pole by 0.56 degrees in a century.
    assertThat(pole.altitudeDegrees()).isCloseTo(24.68, within(0.7));
  }
}
