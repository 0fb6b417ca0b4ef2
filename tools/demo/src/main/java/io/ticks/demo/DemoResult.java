package io.ticks.demo;

import java.util.Optional;

/**
 * What the boards sent, beside what Kafka holds.
 *
 * @param lost triggers that the connector reported lost, less those that it recovered
 * @param uncompared coincidences that were found from a clock's step on, and are in neither digest
 * @param cameras what the verdicts dropped, if the boards know their showers
 */
public record DemoResult(
    RecordDigest expected,
    RecordDigest found,
    long lost,
    long uncompared,
    Optional<CameraTally> cameras) {

  public boolean agrees() {
    return expected.sameTriggers(found) && expected.sameCoincidences(found);
  }

  public boolean passed() {
    return agrees() && cameras.map(CameraTally::passed).orElse(true);
  }
}
