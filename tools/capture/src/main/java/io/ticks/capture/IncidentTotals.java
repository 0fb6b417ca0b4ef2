package io.ticks.capture;

import io.ticks.schemas.Incident;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Consumer;

/** Adds up a file's incidents by kind, to be told in a line each at the end. */
public final class IncidentTotals implements Consumer<Incident> {
  private final Map<String, Total> totals = new LinkedHashMap<>();

  private record Total(long occurrences, long triggers, String first) {
    Total plus(Total later) {
      return new Total(occurrences + later.occurrences, triggers + later.triggers, first);
    }
  }

  @Override
  public void accept(Incident incident) {
    totals.merge(
        incident.getKind().toString(),
        new Total(
            incident.getOccurrences(), incident.getTriggers(), incident.getMessage().toString()),
        Total::plus);
  }

  public void report(ReadListener listener) {
    totals.forEach(
        (kind, total) ->
            listener.say(
                "warning: %s, %s%s. The first report: %s"
                    .formatted(
                        kind,
                        total.occurrences() == 1 ? "once" : total.occurrences() + " times",
                        total.triggers() > 0 ? ", " + total.triggers() + " triggers" : "",
                        total.first())));
  }
}
