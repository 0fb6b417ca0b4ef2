package io.ticks.archive.tally;

import static io.ticks.archive.model.RecordTimes.NANOS_PER_SECOND;

import io.ticks.archive.model.ObservationReport.IncidentLine;
import io.ticks.schemas.Incident;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Tells incidents in order of time. Like ones that follow each other share a line. */
final class IncidentTimeline {
  static final int MAX_LINES = 500;

  private static final Set<String> LASTING =
      Set.of("unproven", "silent", "time_invalid", "clock_jump", "late");
  private static final long SAME_RUN_MILLIS = 10_000;

  private record Key(String kind, int telescopeId) {}

  private static final class Line {
    final Key key;
    long sinceMillis;
    long untilMillis;
    boolean open;
    long occurrences;
    long triggers;
    @Nullable Long offsetNanos;
    String message = "";

    Line(Key key, long sinceMillis) {
      this.key = key;
      this.sinceMillis = sinceMillis;
      untilMillis = sinceMillis;
    }
  }

  private final List<Line> lines = new ArrayList<>();
  private final Map<Key, Line> newest = new HashMap<>();
  private long leftOut;

  void add(Incident incident) {
    String kind = incident.getKind().toString();
    boolean ends = kind.equals("ended");
    Key key =
        incident.getOutage()
            ? new Key("outage", 0)
            : new Key(ends ? incident.getEndedKind().toString() : kind, incident.getTelescopeId());
    long since = incident.getSinceMs() > 0 ? incident.getSinceMs() : incident.getHostTimeMs();
    long until = incident.getUntilMs() > 0 ? incident.getUntilMs() : incident.getHostTimeMs();
    Line line = newest.get(key);
    if (line == null
        || !(line.open
            || since <= line.untilMillis + (incident.getOutage() ? 0 : SAME_RUN_MILLIS))) {
      if (lines.size() == MAX_LINES) {
        leftOut++;
        return;
      }
      line = new Line(key, since);
      lines.add(line);
      newest.put(key, line);
    }
    // A board may have been quiet before an outage, so the last one heard gives its start.
    line.sinceMillis =
        incident.getOutage()
            ? Math.max(line.sinceMillis, since)
            : Math.min(line.sinceMillis, since);
    line.untilMillis = ends ? until : Math.max(line.untilMillis, until);
    line.open = LASTING.contains(kind);
    line.occurrences += ends ? 0 : incident.getOccurrences();
    line.triggers += ends ? 0 : incident.getTriggers();
    long offset = incident.getFoundOffsetSeconds() * NANOS_PER_SECOND + incident.getFoundOffsetNs();
    if (offset != 0) {
      line.offsetNanos = offset;
    }
    if (line.message.isEmpty() || (offset != 0 && !ends)) {
      line.message = incident.getMessage().toString();
    }
    if (ends) {
      newest.remove(key);
    }
  }

  /** How many records found no room. */
  long leftOut() {
    return leftOut;
  }

  List<IncidentLine> result() {
    return lines.stream()
        .sorted(Comparator.comparingLong(line -> line.sinceMillis))
        .map(IncidentTimeline::told)
        .toList();
  }

  private static IncidentLine told(Line line) {
    return new IncidentLine(
        line.key.kind(),
        line.key.telescopeId(),
        Instant.ofEpochMilli(line.sinceMillis).toString(),
        line.open || line.untilMillis <= line.sinceMillis
            ? null
            : Instant.ofEpochMilli(line.untilMillis).toString(),
        line.open,
        Math.max(1, line.occurrences),
        line.triggers,
        line.offsetNanos,
        line.key.kind().equals("outage")
            ? "No connector was listening for %s s; %s triggers were lost."
                .formatted(Math.round((line.untilMillis - line.sinceMillis) / 1e3), line.triggers)
            : line.message);
  }
}
