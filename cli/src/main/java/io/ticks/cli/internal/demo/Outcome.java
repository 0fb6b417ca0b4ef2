package io.ticks.cli.internal.demo;

import java.io.PrintWriter;
import java.util.Locale;

/**
 * What the boards sent, beside what Kafka holds.
 *
 * @param lost triggers that the connector reported lost, less those that it recovered
 */
record Outcome(Tally expected, Tally found, long lost) {
  boolean agrees() {
    return expected.sameTriggers(found) && expected.sameCoincidences(found);
  }

  void print(PrintWriter out) {
    out.println();
    line(out, "triggers sent", expected.triggers());
    line(out, "triggers published", found.triggers());
    line(out, "triggers lost", lost);
    line(out, "coincidences expected", expected.coincidences());
    line(out, "coincidences found", found.coincidences());
    if (agrees()) {
      out.println("OK: every trigger and coincidence matches, to the nanosecond.");
    } else if (expected.sameTriggers(found)) {
      out.println("MISMATCH: the coincidences found are not those expected.");
    } else {
      out.println("MISMATCH: the triggers published are not those sent.");
    }
  }

  private static void line(PrintWriter out, String name, long count) {
    out.println(String.format(Locale.ROOT, "%-22s %10d", name + ":", count));
  }
}
