package io.ticks.array;

import java.util.Locale;

/**
 * A place in the sky, in ICRS degrees, as it is seen from a site. Refraction is left out: it bends
 * starlight, and not the particle that starts a shower.
 */
public record Track(double rightAscensionDegrees, double declinationDegrees, ObservatorySite site)
    implements Target {

  public Track {
    if (!(rightAscensionDegrees >= 0 && rightAscensionDegrees <= 360)) {
      throw new IllegalArgumentException(
          "right ascension " + rightAscensionDegrees + " is not between 0 and 360 degrees");
    }
    if (!(Math.abs(declinationDegrees) <= 90)) {
      throw new IllegalArgumentException(
          "declination " + declinationDegrees + " is not between -90 and 90 degrees");
    }
  }

  /** While the target is below the horizon, this is the point of the horizon above it. */
  @Override
  public Direction directionAt(long taiNanos) {
    SkyPosition position = SkyPosition.of(this, taiNanos);
    return new Direction(Math.max(0, position.altitudeDegrees()), position.azimuthDegrees());
  }

  @Override
  public boolean isUpAt(long taiNanos) {
    return SkyPosition.of(this, taiNanos).altitudeDegrees() >= 0;
  }

  @Override
  public void requireUpAt(long taiNanos) {
    if (!isUpAt(taiNanos)) {
      throw new IllegalArgumentException(
          String.format(
              Locale.ROOT,
              "the target %s,%s is %.1f degrees below the horizon at TAI %d; check its right ascension and declination, which are both in degrees, and the site",
              rightAscensionDegrees,
              declinationDegrees,
              -SkyPosition.of(this, taiNanos).altitudeDegrees(),
              taiNanos / 1_000_000_000));
    }
  }
}
