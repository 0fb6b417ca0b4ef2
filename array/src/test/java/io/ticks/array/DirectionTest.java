package io.ticks.array;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.net.Inet4Address;
import java.net.InetAddress;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DirectionTest {
  @Test
  void aRightAngleInSinglePrecisionIsTheZenith() {
    assertThat(new Direction(Math.toDegrees((float) (Math.PI / 2)), 0))
        .isEqualTo(new Direction(90, 0));
    assertThatThrownBy(() -> new Direction(90.01, 0)).hasMessageContaining("altitude 90.01");
  }

  // 299.72 m is 1000 ns of light in air, and cos 60° is a half.
  @ParameterizedTest(name = "{0}")
  @CsvSource({
    "north of the origin sees a northern shower first, 60,   0, 299.72,      0,      0,  500",
    "west of the origin sees an eastern shower last,   60,  90,      0, 299.72,      0, -500",
    "west of the origin sees a western shower first,   60, 270,      0, 299.72,      0,  500",
    "a raised telescope sees any shower first,         30, 123,      0,      0, 299.72,  500",
    "flat ground sees a vertical shower at once,       90,   0,   1000,  -1000,      0,    0"
  })
  void theLeadHasTheRightSign(
      String claim, double altitude, double azimuth, double x, double y, double z, long leadNanos)
      throws Exception {
    var address = (Inet4Address) InetAddress.getByName("127.0.0.1");
    Telescope telescope = Telescope.of(1, address, 1).withPosition(x, y, z);
    assertThat(new Direction(altitude, azimuth).leadNanos(telescope))
        .as(claim)
        .isEqualTo(leadNanos);
  }
}
