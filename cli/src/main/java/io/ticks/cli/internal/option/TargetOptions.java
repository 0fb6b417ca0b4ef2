package io.ticks.cli.internal.option;

import io.ticks.array.Direction;
import io.ticks.array.ObservatorySite;
import io.ticks.array.Target;
import io.ticks.array.Track;
import io.ticks.errors.InputException;
import io.ticks.protocol.LeapSeconds;
import java.time.Instant;
import java.util.Arrays;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** What the telescopes look at: {@code --pointing}, or {@code --track} with {@code --site}. */
public final class TargetOptions {
  private static final String NUMBER = " *[-+]?(\\d{1,20}(\\.\\d{0,20})?|\\.\\d{1,20}) *";

  @Option(
      names = "--pointing",
      paramLabel = "ALT,AZ",
      description =
          "Where the telescopes point: degrees, azimuth from north to east. With neither this nor"
              + " --track, a shower is taken to reach all telescopes at once.")
  private @Nullable Direction pointing;

  @Option(
      names = "--track",
      paramLabel = "RA,DEC",
      description = "The place in the sky that they follow, in ICRS degrees. It needs --site.")
  private @Nullable String track;

  @Option(
      names = "--site",
      paramLabel = "SITE",
      description = "north, south, or LAT,LON,HEIGHT in degrees north, degrees east and metres.")
  private @Nullable String site;

  /** The target, or null if none was given. */
  public @Nullable Target target() {
    if (track == null) {
      if (site != null) {
        throw new InputException(
            "--site is only for tracking; give --track RA,DEC, or leave it out.");
      }
      return pointing;
    }
    if (pointing != null) {
      throw new InputException("--track cannot go with --pointing; leave one out.");
    }
    if (site == null) {
      throw new InputException("--track needs --site; give north, south or LAT,LON,HEIGHT.");
    }
    double[] place =
        numbers(
            "--track",
            track,
            2,
            "a right ascension and a declination in degrees, such as 83.63308,22.0145");
    try {
      return new Track(place[0], place[1], site(site));
    } catch (IllegalArgumentException e) {
      throw new InputException(e);
    }
  }

  /** Refuses a target that is below the horizon by this host's clock. */
  public static void requireUpNow(@Nullable Target target) {
    requireUpAt(target, LeapSeconds.system().taiNanos(Instant.now()));
  }

  /** Refuses a target that is below the horizon at this time. */
  public static void requireUpAt(@Nullable Target target, long taiNanos) {
    try {
      if (target != null) {
        target.requireUpAt(taiNanos);
      }
    } catch (IllegalArgumentException e) {
      throw new InputException(e);
    }
  }

  private static ObservatorySite site(String text) {
    return switch (text.strip().toLowerCase(Locale.ROOT)) {
      case "north" -> ObservatorySite.NORTH;
      case "south" -> ObservatorySite.SOUTH;
      default -> {
        double[] place =
            numbers("--site", text, 3, "north, south or LAT,LON,HEIGHT, such as 28.76,-17.89,2156");
        yield new ObservatorySite(place[0], place[1], place[2]);
      }
    };
  }

  private static double[] numbers(String flag, String text, int count, String expected) {
    String[] parts = text.replace('\u2212', '-').split(",", -1);
    if (parts.length != count || !Arrays.stream(parts).allMatch(part -> part.matches(NUMBER))) {
      throw new InputException(flag + " '" + text + "' is not " + expected + ".");
    }
    return Arrays.stream(parts).mapToDouble(Double::parseDouble).toArray();
  }
}
