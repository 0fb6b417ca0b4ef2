package io.ticks.protocol;

import static io.ticks.protocol.BunchLayout.NANOS_PER_SECOND;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeFormatterBuilder;
import java.time.format.ResolverStyle;
import java.time.temporal.ChronoField;
import java.util.Locale;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Converts between TAI, UTC and GPS time. TAI is in nanoseconds since 1970, as boards stamp it.
 * Before 1972, when leap seconds began, TAI − UTC is taken as 10 s.
 */
public final class LeapSeconds {
  private static final Path SYSTEM_LIST = Path.of("/usr/share/zoneinfo/leap-seconds.list");
  private static final int MAX_LIST_BYTES = 1 << 20;
  private static final long GPS_EPOCH_TAI_NANOS = (315_964_800L + 19) * NANOS_PER_SECOND;
  private static final Pattern SECOND_60 = Pattern.compile("(.*[T ]\\d\\d:\\d\\d:)60(.*)");
  private static final DateTimeFormatter ISO =
      new DateTimeFormatterBuilder()
          .parseCaseInsensitive()
          .append(DateTimeFormatter.ISO_LOCAL_DATE)
          .optionalStart()
          .appendLiteral('T')
          .append(DateTimeFormatter.ISO_LOCAL_TIME)
          .optionalStart()
          .parseLenient()
          .appendOffsetId()
          .parseStrict()
          .optionalEnd()
          .optionalEnd()
          .parseDefaulting(ChronoField.HOUR_OF_DAY, 0)
          .parseDefaulting(ChronoField.OFFSET_SECONDS, 0)
          .toFormatter(Locale.ROOT)
          .withResolverStyle(ResolverStyle.STRICT);
  private static final DateTimeFormatter TO_THE_MINUTE =
      DateTimeFormatter.ofPattern("uuuu-MM-dd'T'HH:mm", Locale.ROOT).withZone(ZoneOffset.UTC);

  /** The months at whose start TAI − UTC became 10 s, 11 s, and so on. */
  private static final String STEPS =
      "1972-01 1972-07 1973-01 1974-01 1975-01 1976-01 1977-01 1978-01 1979-01 1980-01 1981-07"
          + " 1982-07 1983-07 1985-07 1988-01 1990-01 1991-01 1992-07 1993-07 1994-07 1996-01"
          + " 1997-07 1999-01 2006-01 2009-01 2012-07 2015-07 2017-01";

  private static final Instant BUILT_IN_EXPIRY = Instant.parse("2027-06-28T00:00:00Z");

  private final NavigableMap<Long, Integer> offsetFromUtcSecond;
  private final NavigableMap<Long, Integer> offsetFromTaiSecond = new TreeMap<>();
  private final Instant expiry;

  LeapSeconds(NavigableMap<Long, Integer> offsetFromUtcSecond, Instant expiry) {
    this.offsetFromUtcSecond = offsetFromUtcSecond;
    this.expiry = expiry;
    offsetFromUtcSecond.forEach((utc, offset) -> offsetFromTaiSecond.put(utc + offset, offset));
  }

  /** The table that was current when this library was released. */
  public static LeapSeconds builtIn() {
    NavigableMap<Long, Integer> offsets = new TreeMap<>();
    for (String month : STEPS.split(" ", -1)) {
      offsets.put(LocalDate.parse(month + "-01").toEpochDay() * 86_400, 10 + offsets.size());
    }
    return new LeapSeconds(offsets, BUILT_IN_EXPIRY);
  }

  /** The system's {@code leap-seconds.list} if it is usable and newer, else the built-in table. */
  public static LeapSeconds system() {
    try {
      LeapSeconds system = read(SYSTEM_LIST);
      return system.expiry.isAfter(BUILT_IN_EXPIRY) ? system : builtIn();
    } catch (IOException e) {
      return builtIn();
    }
  }

  /** Reads a file in the format of the IERS's {@code leap-seconds.list}. */
  public static LeapSeconds read(Path file) throws IOException {
    byte[] bytes;
    try (var in = Files.newInputStream(file)) {
      bytes = in.readNBytes(MAX_LIST_BYTES + 1);
    }
    if (bytes.length > MAX_LIST_BYTES) {
      throw new IOException(file + " is over 1 MiB, so it is not a leap-seconds.list");
    }
    return LeapSecondsList.parse(file.toString(), new String(bytes, StandardCharsets.UTF_8));
  }

  /** The time from which the table may lack a leap second. */
  public Instant expiry() {
    return expiry;
  }

  /**
   * The TAI of a UTC instant.
   *
   * @throws ArithmeticException if it is not within 292 years of 1970
   */
  public long taiNanos(Instant utc) {
    long second = utc.getEpochSecond() + offsetAt(offsetFromUtcSecond, utc.getEpochSecond());
    return Math.addExact(Math.multiplyExact(second, NANOS_PER_SECOND), utc.getNano());
  }

  /** The UTC of a TAI time. An {@code Instant} has no second 60, so second 59 comes twice. */
  public Instant utc(long taiNanos) {
    long second = Math.floorDiv(taiNanos, NANOS_PER_SECOND);
    int offset = offsetAt(offsetFromTaiSecond, isLeapSecond(second) ? second + 1 : second);
    return Instant.ofEpochSecond(second - offset, Math.floorMod(taiNanos, NANOS_PER_SECOND));
  }

  /** A TAI time as UTC in ISO 8601, such as {@code 2016-12-31T23:59:60.000000800Z}. */
  public String formatUtc(long taiNanos) {
    Instant utc = utc(taiNanos);
    long second =
        isLeapSecond(Math.floorDiv(taiNanos, NANOS_PER_SECOND))
            ? 60
            : Math.floorMod(utc.getEpochSecond(), 60L);
    return String.format(
        Locale.ROOT, "%s:%02d.%09dZ", TO_THE_MINUTE.format(utc), second, utc.getNano());
  }

  /**
   * The TAI of an ISO 8601 time, which is in UTC unless it ends in an offset. As in astropy, a
   * space may stand for the {@code T}, and a date alone is its midnight. Second 60 is accepted
   * where the table has a leap second.
   *
   * @throws IllegalArgumentException if the text is no such time
   */
  public long parseUtc(String text) {
    Matcher leap = SECOND_60.matcher(text);
    try {
      if (!leap.matches()) {
        return taiNanos(instant(text));
      }
      Instant before = instant(leap.group(1) + "59" + leap.group(2));
      long taiNanos = Math.addExact(taiNanos(before), NANOS_PER_SECOND);
      if (!isLeapSecond(Math.floorDiv(taiNanos, NANOS_PER_SECOND))) {
        throw new IllegalArgumentException("there is no leap second at " + text);
      }
      return taiNanos;
    } catch (DateTimeException | ArithmeticException e) {
      throw new IllegalArgumentException(
          "'" + text + "' is not a time in ISO 8601, such as 2025-06-03T21:30:00.5Z", e);
    }
  }

  private static Instant instant(String text) {
    return OffsetDateTime.parse(text.replace(' ', 'T'), ISO).toInstant();
  }

  /** The TAI of a GPS time in nanoseconds since 1980-01-06. */
  public static long taiNanosOfGps(long gpsNanos) {
    return Math.addExact(gpsNanos, GPS_EPOCH_TAI_NANOS);
  }

  private boolean isLeapSecond(long taiSecond) {
    return offsetAt(offsetFromTaiSecond, taiSecond + 1) > offsetAt(offsetFromTaiSecond, taiSecond);
  }

  private static int offsetAt(NavigableMap<Long, Integer> offsets, long second) {
    Map.Entry<Long, Integer> step = offsets.floorEntry(second);
    return (step == null ? offsets.firstEntry() : step).getValue();
  }
}
