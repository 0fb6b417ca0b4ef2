package io.ticks.release;

import static org.assertj.core.api.Assertions.assertThat;

import io.ticks.system.harness.Checkout;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/** The folder that {@link Pin} wrote for one release. */
record Release(Path folder) {
  private static final String REQUIRES = " requires ";

  static List<Release> all() throws IOException {
    try (Stream<Path> files = Files.list(Checkout.ROOT.resolve("system-tests/releases"))) {
      return files.filter(Files::isDirectory).sorted().map(Release::new).toList();
    }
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

  void assertKept(String file, Set<String> today) throws IOException {
    assertThat(breaks(file, today))
        .as("what breaks programs written for %s; keep the old name beside a new one", this)
        .isEmpty();
  }

  @Override
  public String toString() {
    return "release " + folder.getFileName();
  }
}
