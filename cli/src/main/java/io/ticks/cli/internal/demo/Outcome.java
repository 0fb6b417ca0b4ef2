package io.ticks.cli.internal.demo;

/**
 * What the boards sent, beside what Kafka holds.
 *
 * @param lost triggers that the connector reported lost, less those that it recovered
 */
record Outcome(Tally expected, Tally found, long lost) {
  boolean agrees() {
    return expected.sameTriggers(found) && expected.sameCoincidences(found);
  }
}
