package io.ticks.cli.internal.option;

import io.ticks.array.ObservatorySite;
import io.ticks.array.Track;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A right ascension and a declination, in degrees or as catalogues and astropy print them. */
final class SkyText {
  private static final String NUMBER = "(?:\\d{1,20}(?:\\.\\d{0,20})?|\\.\\d{1,20})";
  private static final Pattern DEGREES = Pattern.compile("([-+]?" + NUMBER + ")(?:d|deg|°)?");
  private static final Pattern SEXAGESIMAL =
      Pattern.compile(
          "(?<sign>[-+]?)(?<whole>\\d{1,3})(?<unit>[hd°: ]) ?(?<minutes>[0-5]?\\d)"
              + "(?:[m'′: ] ?(?<seconds>[0-5]?\\d(?:\\.\\d{1,20})?)[s\"″]?|(?<fraction>\\.\\d{1,20})?[m'′]?)");
  private static final int DEGREES_PER_HOUR = 15;

  private SkyText() {}

  /**
   * The target that this text names.
   *
   * @throws IllegalArgumentException with a message for the user
   */
  static Track track(String text, ObservatorySite site) {
    // With no comma, the declination's sign shows where it begins.
    String[] parts =
        text.strip().replace('\u2212', '-').split(text.contains(",") ? "," : " (?=[-+])", -1);
    double rightAscension = parts.length == 2 ? degrees(parts[0].strip(), true) : Double.NaN;
    double declination = parts.length == 2 ? degrees(parts[1].strip(), false) : Double.NaN;
    if (Double.isNaN(rightAscension) || Double.isNaN(declination)) {
      throw new IllegalArgumentException(
          "--track '"
              + text
              + "' is not a right ascension and a declination; give them in degrees, such as 83.63308,22.0145, or as 05:34:31.94,+22:00:52.2 or 5h34m31.94s,22d00m52.2s");
    }
    return new Track(rightAscension, declination, site);
  }

  /** NaN if the text is no angle. A sexagesimal right ascension is in hours unless it says so. */
  private static double degrees(String text, boolean isRightAscension) {
    Matcher plain = DEGREES.matcher(text);
    if (plain.matches()) {
      return Double.parseDouble(plain.group(1));
    }
    Matcher parts = SEXAGESIMAL.matcher(text);
    if (!parts.matches() || (!isRightAscension && parts.group("unit").equals("h"))) {
      return Double.NaN;
    }
    double minutes =
        number(parts, "minutes") + number(parts, "fraction") + number(parts, "seconds") / 60;
    boolean inHours = isRightAscension && !"d°".contains(parts.group("unit"));
    double degrees = (number(parts, "whole") + minutes / 60) * (inHours ? DEGREES_PER_HOUR : 1);
    return parts.group("sign").equals("-") ? -degrees : degrees;
  }

  private static double number(Matcher parts, String group) {
    return parts.group(group) == null ? 0 : Double.parseDouble(parts.group(group));
  }
}
