package io.ticks.protocol;

import java.io.IOException;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The IERS's file format: NTP seconds and TAI − UTC on each line, and the expiry after "#@". */
final class LeapSecondsList {
  private static final long NTP_SECONDS_AT_1970 = 2_208_988_800L;
  private static final Pattern EXPIRY = Pattern.compile("#@\\s*(\\d{1,11})");
  private static final Pattern STEP = Pattern.compile("(\\d{1,11})\\s+(\\d{1,4})\\s*(?:#.*)?");

  private LeapSecondsList() {}

  static LeapSeconds parse(String name, String text) throws IOException {
    NavigableMap<Long, Integer> offsets = new TreeMap<>();
    Instant expiry = null;
    List<String> lines = text.replace("\uFEFF", "").lines().map(String::strip).toList();
    for (int i = 0; i < lines.size(); i++) {
      String line = lines.get(i);
      Matcher expires = EXPIRY.matcher(line);
      if (expires.matches()) {
        expiry = Instant.ofEpochSecond(Long.parseLong(expires.group(1)) - NTP_SECONDS_AT_1970);
      } else if (!line.isEmpty() && !line.startsWith("#")) {
        addStep(name + " line " + (i + 1), line, offsets);
      }
    }
    if (expiry == null || offsets.isEmpty()) {
      throw new IOException(
          name + " has no leap seconds or no '#@' expiry line; get a new leap-seconds.list");
    }
    return new LeapSeconds(offsets, expiry);
  }

  private static void addStep(String where, String line, NavigableMap<Long, Integer> offsets)
      throws IOException {
    Matcher step = STEP.matcher(line);
    if (!step.matches()) {
      throw new IOException(where + ": expected NTP seconds and TAI - UTC, as in '3692217600 37'");
    }
    long utcSecond = Long.parseLong(step.group(1)) - NTP_SECONDS_AT_1970;
    int offset = Integer.parseInt(step.group(2));
    Map.Entry<Long, Integer> last = offsets.lastEntry();
    if (last != null
        && (utcSecond < last.getKey() + 86_400 || Math.abs(offset - last.getValue()) != 1)) {
      throw new IOException(
          where + ": not a step of one second on a later day; get a new leap-seconds.list");
    }
    offsets.put(utcSecond, offset);
  }
}
