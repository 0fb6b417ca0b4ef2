package io.ticks.dashboard;

import io.ticks.schemas.Incident;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntFunction;

/** The latest incidents. Those of one kind and telescope share an entry, so none crowds out. */
final class LatestIncidents {
  private static final int MOST_ENTRIES = 30;

  private final List<Snapshot.Notice> entries = new ArrayList<>();

  void add(Incident incident, IntFunction<String> titleOf) {
    String kind = incident.getKind().toString();
    int id = incident.getTelescopeId();
    long millis = incident.getHostTimeMs();
    String message = incident.getMessage().toString();
    long triggers = incident.getTriggers();
    long occurrences = Math.max(1, incident.getOccurrences());
    for (Snapshot.Notice earlier : List.copyOf(entries)) {
      if (earlier.telescopeId() == id && earlier.kind().equals(kind)) {
        entries.remove(earlier);
        triggers += earlier.triggers();
        occurrences += earlier.occurrences();
        message = earlier.timeMs() > millis ? earlier.message() : message;
        millis = Math.max(millis, earlier.timeMs());
      }
    }
    entries.add(
        new Snapshot.Notice(
            millis, kind, id, titleOf.apply(id), triggers, occurrences, message, Advice.of(kind)));
    entries.sort(Comparator.comparingLong(Snapshot.Notice::timeMs).reversed());
    if (entries.size() > MOST_ENTRIES) {
      entries.remove(MOST_ENTRIES);
    }
  }

  /** Newest first. */
  List<Snapshot.Notice> latest() {
    return List.copyOf(entries);
  }
}
