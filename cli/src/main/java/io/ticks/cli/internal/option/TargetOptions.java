package io.ticks.cli.internal.option;

import io.ticks.array.Direction;
import io.ticks.array.ObservatorySite;
import io.ticks.array.Target;
import io.ticks.array.Track;
import io.ticks.errors.InputException;
import io.ticks.protocol.LeapSeconds;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Arrays;
import java.util.Locale;
import java.util.function.Consumer;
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
      description =
          "The place in the sky that they follow, in ICRS: degrees, or as 05:34:31.9,+22:00:52. It needs --site.")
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
    try {
      return SkyText.track(track, site(site));
    } catch (IllegalArgumentException e) {
      throw new InputException(e);
    }
  }

  /** As {@link #locate}, by this host's clock. */
  public static void locateNow(@Nullable Target target, Consumer<String> messages) {
    locate(target, LeapSeconds.system().taiNanos(Instant.now()), messages);
  }

  /** Says where a tracked target is at this time, and refuses one that is below the horizon. */
  public static void locate(@Nullable Target target, long taiNanos, Consumer<String> messages) {
    requireUpAt(target, taiNanos);
    if (target instanceof Track track) {
      Direction seen = track.directionAt(taiNanos);
      messages.accept(
          String.format(
              Locale.ROOT,
              "the target %.5f,%.5f is at altitude %.2f, azimuth %.2f at %s.",
              track.rightAscensionDegrees(),
              track.declinationDegrees(),
              seen.altitudeDegrees(),
              seen.azimuthDegrees(),
              LeapSeconds.system().utc(taiNanos).truncatedTo(ChronoUnit.SECONDS)));
    }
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
        String[] parts = text.replace('\u2212', '-').split(",", -1);
        if (parts.length != 3 || !Arrays.stream(parts).allMatch(part -> part.matches(NUMBER))) {
          throw new InputException(
              "--site '"
                  + text
                  + "' is not north, south or LAT,LON,HEIGHT, such as 28.76,-17.89,2156.");
        }
        double[] place = Arrays.stream(parts).mapToDouble(Double::parseDouble).toArray();
        yield new ObservatorySite(place[0], place[1], place[2]);
      }
    };
  }
}
