package io.ticks.array;

import java.text.Normalizer;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * The columns of one kind of CSV file, and how a header's words are matched to them.
 *
 * @param unread columns that are expected, and so ignored with no warning
 */
public record Columns(List<String> required, List<String> optional, List<String> unread) {
  private static final Pattern PUNCTUATION = Pattern.compile("[^\\p{L}\\p{N}]+");

  Stream<String> all() {
    return Stream.concat(required.stream(), optional.stream());
  }

  /** The column that a heading names, in any case and spacing: "Delay (ns)" is delay_ns. */
  Optional<String> named(String heading) {
    String key = key(heading);
    return Stream.concat(all(), unread.stream())
        .filter(
            name ->
                name.replace("_", "").equals(key) || (name.length() == 1 && key.equals(name + "m")))
        .findFirst();
  }

  /** Whether a heading is so like a column's name that it was probably meant as that column. */
  static boolean resembles(String heading, String column) {
    List<String> words = words(heading);
    List<String> columnWords = words(column);
    String key = key(heading);
    if (words.isEmpty() || key.length() > 100) {
      return false;
    }
    if (words.containsAll(columnWords) || columnWords.containsAll(words)) {
      return true;
    }
    if (column.endsWith("_ns") && key.startsWith(columnWords.get(0))) {
      return true;
    }
    int slips = column.length() > 4 ? 2 : 1;
    return column.length() > 1 && editDistance(key, key(column)) <= slips;
  }

  /** Only the letters and digits, in lower case. */
  static String key(String text) {
    return String.join("", words(text));
  }

  private static List<String> words(String text) {
    String plain = Normalizer.normalize(text, Normalizer.Form.NFKC).toLowerCase(Locale.ROOT);
    List<String> words = new ArrayList<>(List.of(PUNCTUATION.split(plain, -1)));
    words.removeIf(String::isEmpty);
    return words;
  }

  /** Letters added, dropped, changed, or swapped with a neighbour. */
  private static int editDistance(String a, String b) {
    int[][] cost = new int[a.length() + 1][b.length() + 1];
    for (int i = 0; i <= a.length(); i++) {
      for (int j = 0; j <= b.length(); j++) {
        if (i == 0 || j == 0) {
          cost[i][j] = i + j;
          continue;
        }
        int change = cost[i - 1][j - 1] + (a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1);
        cost[i][j] = Math.min(change, Math.min(cost[i - 1][j], cost[i][j - 1]) + 1);
        if (i > 1
            && j > 1
            && a.charAt(i - 1) == b.charAt(j - 2)
            && a.charAt(i - 2) == b.charAt(j - 1)) {
          cost[i][j] = Math.min(cost[i][j], cost[i - 2][j - 2] + 1);
        }
      }
    }
    return cost[a.length()][b.length()];
  }
}
