package io.ticks.array;

/**
 * Where on the Earth an array stands.
 *
 * @param longitudeDegrees positive to the east
 */
public record ObservatorySite(
    double latitudeDegrees, double longitudeDegrees, double heightMetres) {
  /** CTAO's site on La Palma. */
  public static final ObservatorySite NORTH = new ObservatorySite(28.76217, -17.89203, 2156);

  /** CTAO's site near Paranal. */
  public static final ObservatorySite SOUTH = new ObservatorySite(-24.68343, -70.31634, 2147);

  public ObservatorySite {
    if (!(Math.abs(latitudeDegrees) <= 90)) {
      throw new IllegalArgumentException(
          "latitude " + latitudeDegrees + " is not between -90 and 90 degrees");
    }
    if (!(Math.abs(longitudeDegrees) <= 360)) {
      throw new IllegalArgumentException(
          "longitude " + longitudeDegrees + " is not between -360 and 360 degrees");
    }
    if (!(heightMetres >= -500 && heightMetres <= 10_000)) {
      throw new IllegalArgumentException(
          "height " + heightMetres + " is not between -500 and 10000 metres");
    }
  }
}
