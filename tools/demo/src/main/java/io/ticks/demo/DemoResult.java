package io.ticks.demo;

/**
 * What the boards sent, beside what Kafka holds.
 *
 * @param lost triggers that the connector reported lost, less those that it recovered
 */
public record DemoResult(RecordDigest expected, RecordDigest found, long lost) {
  public boolean agrees() {
    return expected.sameTriggers(found) && expected.sameCoincidences(found);
  }
}
