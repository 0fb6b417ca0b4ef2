package io.ticks.capture.csv;

import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** Which of the two counters the rows of some files give. */
public final class CounterUse {
  private final Set<String> given = new HashSet<>();
  private final Set<String> lacking = new LinkedHashSet<>();

  void note(String column, boolean hasValue) {
    (hasValue ? given : lacking).add(column);
  }

  /** The counters that no row gives. */
  public List<String> absent() {
    return lacking.stream().filter(column -> !given.contains(column)).toList();
  }

  /** The counters that only some rows give. */
  public List<String> incomplete() {
    return lacking.stream().filter(given::contains).toList();
  }
}
