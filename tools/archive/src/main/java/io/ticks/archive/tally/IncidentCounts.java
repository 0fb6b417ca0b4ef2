package io.ticks.archive.tally;

import io.ticks.archive.model.ObservationReport.IncidentCount;
import io.ticks.schemas.Incident;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** Adds up incidents by kind, telescope and receiver. */
final class IncidentCounts {
  private final Map<IncidentCount, IncidentCount> counts =
      new TreeMap<>(
          Comparator.comparing(IncidentCount::kind)
              .thenComparingInt(IncidentCount::telescopeId)
              .thenComparing(IncidentCount::receiver));

  void add(Incident incident) {
    if (incident.getKind().toString().equals("ended")) {
      return;
    }
    IncidentCount count =
        new IncidentCount(
            incident.getKind().toString(),
            incident.getOutage() ? 0 : incident.getTelescopeId(),
            incident.getReceiver().toString(),
            incident.getOccurrences(),
            incident.getTriggers(),
            incident.getOutage()
                ? "No connector was listening."
                : incident.getMessage().toString());
    counts.merge(
        count,
        count,
        (first, next) ->
            new IncidentCount(
                first.kind(),
                first.telescopeId(),
                first.receiver(),
                first.occurrences() + next.occurrences(),
                first.triggers() + next.triggers(),
                first.firstMessage()));
  }

  List<IncidentCount> result() {
    return List.copyOf(counts.values());
  }
}
