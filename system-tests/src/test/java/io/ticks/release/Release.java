package io.ticks.release;

import static org.assertj.core.api.Assertions.assertThat;

import io.ticks.system.harness.Checkout;
import java.io.IOException;
import java.lang.module.ModuleDescriptor;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/** The folder that {@link Pin} wrote for one release. */
record Release(Path folder) {
  private static final String REQUIRES = " requires ";

  static List<Release> all() throws IOException {
    try (Stream<Path> files = Files.list(Checkout.ROOT.resolve("system-tests/releases"))) {
      return files
          .filter(Files::isDirectory)
          .map(Release::new)
          .sorted(
              Comparator.comparing(release -> ModuleDescriptor.Version.parse(release.version())))
          .toList();
    }
  }

  /** Only its names are held. It kept those of the releases before it, or gave their steps. */
  static Release newest() throws IOException {
    List<Release> all = all();
    return all.get(all.size() - 1);
  }

  String version() {
    return folder.getFileName().toString();
  }

  /** The distribution that this build made. */
  static Installation unpackToday(Path directory) throws Exception {
    String archive = "cli/target/ticks-kafka-" + System.getProperty("ticks.version") + ".tar";
    return Installation.unpack(
        Checkout.ROOT.resolve(archive),
        directory,
        Checkout.ROOT.resolve("system-tests/target/logs"));
  }

  /**
   * How today's facts break a program written for this release. Each fact of the release must still
   * hold, and new ones are welcome. A requirement is the other way round: an old one may go, but
   * nothing that the release had may get a new one.
   */
  List<String> breaks(String file, Set<String> today) throws IOException {
    List<String> pinned = Files.readAllLines(folder.resolve(file));
    assertThat(pinned).as(file).isNotEmpty();
    List<String> breaks = new ArrayList<>();
    for (String fact : pinned) {
      if (!fact.contains(REQUIRES) && !today.contains(fact)) {
        breaks.add("gone: " + fact);
      }
    }
    for (String fact : today) {
      if (fact.contains(REQUIRES)
          && !pinned.contains(fact)
          && pinned.contains(fact.substring(0, fact.indexOf(REQUIRES)))) {
        breaks.add("new: " + fact);
      }
    }
    return breaks;
  }

  /** The breaks for which the changelog gives no step. */
  List<String> undeclaredBreaks(String file, Set<String> today) throws IOException {
    UpgradeSteps steps =
        UpgradeSteps.since(version(), Files.readString(Checkout.ROOT.resolve("CHANGELOG.md")));
    return breaks(file, today).stream().filter(broken -> !steps.cover(broken)).toList();
  }

  void assertKept(String file, Set<String> today) throws IOException {
    assertThat(undeclaredBreaks(file, today))
        .as(
            "what breaks programs written for %s. If users gain by it, give its step in CHANGELOG.md: '- WHAT CHANGED. **Upgrade:** STEP. <!-- breaks: WORDS OF THE LINE BELOW -->'",
            this)
        .isEmpty();
  }

  @Override
  public String toString() {
    return "release " + version();
  }
}
