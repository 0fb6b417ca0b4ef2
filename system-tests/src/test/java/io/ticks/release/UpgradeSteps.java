package io.ticks.release;

import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * The breaks that the changelog declares. An item declares one by following its upgrade step with a
 * comment, such as {@code <!-- breaks: dashboard --port; Topics.progress -->}.
 *
 * @param names each a run of whole words from the facts that no longer hold
 */
record UpgradeSteps(List<String> names) {
  private static final Pattern DECLARED =
      Pattern.compile("\\*\\*Upgrade:\\*\\* [^<\\s].*<!-- breaks: (.+?) -->");

  /** Reads the sections above that of this version. */
  static UpgradeSteps since(String version, String changelog) {
    int end = changelog.indexOf("\n## " + version + "\n");
    if (end < 0) {
      throw new IllegalArgumentException("the changelog has no section '## " + version + "'");
    }
    return new UpgradeSteps(
        Stream.of(changelog.substring(0, end).split("\n(?=[-#])"))
            .flatMap(item -> DECLARED.matcher(item.replaceAll("\\s+", " ")).results())
            .flatMap(declared -> Stream.of(declared.group(1).split("; ")))
            .toList());
  }

  boolean cover(String broken) {
    return names.stream()
        .map(name -> Pattern.compile("(?<![\\w-])" + Pattern.quote(name) + "(?![\\w-])"))
        .anyMatch(name -> name.matcher(broken).find());
  }
}
