package io.ticks.array;

/** Where telescopes point. Azimuth runs from north through east. */
public record Direction(double altitudeDegrees, double azimuthDegrees) implements Target {
  /** The speed of light in air. */
  public static final double LIGHT_METRES_PER_NANOSECOND = 0.29972;

  /** A right angle in single precision is 90.0000025 degrees. */
  private static final double HIGHEST_ZENITH_DEGREES = 90.0001;

  public Direction {
    if (altitudeDegrees > 90 && altitudeDegrees <= HIGHEST_ZENITH_DEGREES) {
      altitudeDegrees = 90;
    }
    if (!(altitudeDegrees >= 0 && altitudeDegrees <= 90)) {
      throw new IllegalArgumentException(
          "altitude " + altitudeDegrees + " is not between 0 and 90 degrees");
    }
    if (!(Math.abs(azimuthDegrees) <= 360)) {
      throw new IllegalArgumentException(
          "azimuth " + azimuthDegrees + " is not between -360 and 360 degrees");
    }
  }

  @Override
  public Direction directionAt(long taiNanos) {
    return this;
  }

  /**
   * How much sooner a shower front from this direction reaches the telescope than the origin, to
   * the nearest nanosecond. Adding it to a stamp corrects for the telescope's position.
   */
  public long leadNanos(Telescope telescope) {
    // StrictMath, so that every instance of the app rounds alike.
    double altitude = StrictMath.toRadians(altitudeDegrees);
    double azimuth = StrictMath.toRadians(azimuthDegrees);
    double metres =
        telescope.x() * StrictMath.cos(altitude) * StrictMath.cos(azimuth)
            - telescope.y() * StrictMath.cos(altitude) * StrictMath.sin(azimuth)
            + telescope.z() * StrictMath.sin(altitude);
    return Math.round(metres / LIGHT_METRES_PER_NANOSECOND);
  }
}
