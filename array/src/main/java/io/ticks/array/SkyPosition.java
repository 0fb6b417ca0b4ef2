package io.ticks.array;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jastronomy.jsofa.JSOFA;
import org.jastronomy.jsofa.JSOFAException;

/**
 * A tracked target's altitude and azimuth, by calls to the unchanged JSOFA library (see NOTICE).
 *
 * <p>It differs from SOFA's full reduction in taking UT1 as UTC (up to 0.004 degrees), and in
 * leaving out refraction, polar motion and diurnal aberration. So it needs no table from outside.
 */
record SkyPosition(double altitudeDegrees, double azimuthDegrees) {
  private static final double JULIAN_DATE_OF_1970 = 2_440_587.5;
  private static final long NANOS_PER_HOUR = 3_600_000_000_000L;
  private static final double NANOS_PER_DAY = 24.0 * NANOS_PER_HOUR;
  private static final int MAX_CACHED = 4096;

  private record TrackHour(Track track, long hour) {}

  /** What is costly to work out, and moves by less than 0.00001 degrees in an hour. */
  private record ApparentPlace(double rightAscension, double declination, double utcLessTaiDays) {}

  private static final Map<TrackHour, ApparentPlace> PLACES = new ConcurrentHashMap<>();

  static SkyPosition of(Track track, long taiNanos) {
    if (PLACES.size() > MAX_CACHED) {
      PLACES.clear();
    }
    ApparentPlace place =
        PLACES.computeIfAbsent(
            new TrackHour(track, Math.floorDiv(taiNanos, NANOS_PER_HOUR)), SkyPosition::apparent);
    double rotation =
        JSOFA.jauEra00(JULIAN_DATE_OF_1970, taiNanos / NANOS_PER_DAY + place.utcLessTaiDays());
    JSOFA.HorizonCoordinate seen =
        JSOFA.jauHd2ae(
            rotation + Math.toRadians(track.site().longitudeDegrees()) - place.rightAscension(),
            place.declination(),
            Math.toRadians(track.site().latitudeDegrees()));
    return new SkyPosition(degrees(seen.el), degrees(seen.az));
  }

  private static ApparentPlace apparent(TrackHour when) {
    // A wild stamp can lie before 1970, and UTC is not defined far back.
    double taiDays = (Math.max(0, when.hour()) + 0.5) / 24;
    JSOFA.JulianDate tt = JSOFA.jauTaitt(JULIAN_DATE_OF_1970, taiDays);
    JSOFA.SphericalCoordinate place =
        JSOFA.jauAtci13(
                Math.toRadians(when.track().rightAscensionDegrees()),
                Math.toRadians(when.track().declinationDegrees()),
                0,
                0,
                0,
                0,
                tt.djm0,
                tt.djm1)
            .pos;
    try {
      // JSOFA's own leap seconds, so that the host's list cannot make two instances differ.
      JSOFA.JulianDate utc = JSOFA.jauTaiutc(JULIAN_DATE_OF_1970, taiDays);
      return new ApparentPlace(
          place.alpha, place.delta, (utc.djm0 - JULIAN_DATE_OF_1970) + utc.djm1 - taiDays);
    } catch (JSOFAException e) {
      throw new IllegalStateException("JSOFA takes every date from 1970 on", e);
    }
  }

  /** In whole microdegrees, which hides the last bits by which two machines' sines may differ. */
  private static double degrees(double radians) {
    return Math.round(Math.toDegrees(radians) * 1e6) / 1e6;
  }
}
