package io.ticks.simulator.model;

import io.ticks.protocol.TriggerClass;
import java.util.Map;
import java.util.Set;

/** The coincidence rule by which the truth is reckoned. It shares no code with the engine. */
public record TruthRule(
    long windowNanos,
    int minTelescopes,
    Map<String, Integer> minPerType,
    Set<TriggerClass> excludedClasses) {

  /** Any two telescopes within the window. */
  public static TruthRule window(long windowNanos) {
    return new TruthRule(windowNanos, 2, Map.of(), Set.of());
  }
}
