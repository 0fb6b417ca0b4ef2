package io.ticks.system;

import java.util.List;
import java.util.regex.Pattern;

/** This JVM's threads. */
final class Threads {
  private Threads() {}

  /** Those that work for a site: Connect, Streams and we all put its name in theirs. */
  static List<Thread> named(String site) {
    Pattern word = Pattern.compile("\\b" + site + "\\b");
    return Thread.getAllStackTraces().keySet().stream()
        .filter(thread -> word.matcher(thread.getName()).find())
        .toList();
  }
}
