package io.ticks.cli.internal.print;

import io.ticks.protocol.LeapSeconds;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.Locale;

/** Times as UTC text of a fixed width. */
final class UtcText {
  private static final DateTimeFormatter MILLIS =
      DateTimeFormatter.ofPattern("uuuu-MM-dd'T'HH:mm:ss.SSS'Z'", Locale.ROOT)
          .withZone(ZoneOffset.UTC);
  private static final LeapSeconds LEAP_SECONDS = LeapSeconds.system();

  private UtcText() {}

  /** Time zero is no date: it stands for "none" or "at once", or comes from a broken clock. */
  static String ofTai(long taiSeconds, int nanoseconds) {
    long nanos = taiSeconds * 1_000_000_000 + nanoseconds;
    return nanos == 0 ? "0" : LEAP_SECONDS.formatUtc(nanos);
  }

  /** A reading of a host's clock, where 0 stands for never. */
  static String ofHost(long millis) {
    return millis == 0 ? "never" : MILLIS.format(Instant.ofEpochMilli(millis));
  }
}
