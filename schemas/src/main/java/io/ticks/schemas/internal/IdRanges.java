package io.ticks.schemas.internal;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Telescope ids as ranges, such as {@code 1-4,7}. */
public final class IdRanges {

  private static final Pattern RANGE = Pattern.compile("(\\d{1,5})(?:-(\\d{1,5}))?");

  private IdRanges() {}

  public static String text(Collection<Integer> ids) {
    List<String> ranges = new ArrayList<>();
    int[] sorted = ids.stream().mapToInt(id -> id).sorted().distinct().toArray();
    for (int from = 0, to = 0; from < sorted.length; from = ++to) {
      while (to + 1 < sorted.length && sorted[to + 1] == sorted[to] + 1) {
        to++;
      }
      ranges.add(sorted[from] + (to > from ? "-" + sorted[to] : ""));
    }
    return String.join(",", ranges);
  }

  /** The first id in the text that is not known, or 0. */
  public static int firstUnknown(String text, IntPredicate known) {
    for (Matcher range = RANGE.matcher(text); range.find(); ) {
      int last = Integer.parseInt(range.group(range.group(2) == null ? 1 : 2));
      for (int id = Integer.parseInt(range.group(1)); id <= last; id++) {
        if (!known.test(id)) {
          return id;
        }
      }
    }
    return 0;
  }
}
