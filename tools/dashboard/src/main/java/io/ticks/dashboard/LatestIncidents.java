package io.ticks.dashboard;

import static java.util.Objects.requireNonNullElse;

import io.ticks.schemas.Incident;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * The latest incidents. Those of one kind and telescope share an entry, so none crowds out. A fault
 * shares it with its end, and an outage has one for all boards.
 */
final class LatestIncidents {
  private static final int MOST_ENTRIES = 30;
  private static final String OUTAGE = "outage";

  private final List<Snapshot.Notice> entries = new ArrayList<>();

  void add(Incident incident, IntFunction<String> titleOf) {
    Snapshot.Notice notice = notice(incident, titleOf);
    for (Snapshot.Notice earlier : List.copyOf(entries)) {
      if (earlier.telescopeId() == notice.telescopeId() && earlier.kind().equals(notice.kind())) {
        entries.remove(earlier);
        notice = sum(earlier, notice);
      }
    }
    entries.add(notice);
    entries.sort(Comparator.comparingLong(Snapshot.Notice::timeMs).reversed());
    if (entries.size() > MOST_ENTRIES) {
      entries.remove(MOST_ENTRIES);
    }
  }

  private static Snapshot.Notice notice(Incident incident, IntFunction<String> titleOf) {
    boolean ended = "ended".contentEquals(incident.getKind());
    boolean outage = incident.getOutage();
    String kind =
        outage ? OUTAGE : (ended ? incident.getEndedKind() : incident.getKind()).toString();
    int id = outage ? 0 : incident.getTelescopeId();
    String outageText =
        incident.getReceiver().length() == 0
            ? "No connector was listening."
            : "Receiver " + incident.getReceiver() + " was not listening.";
    return new Snapshot.Notice(
        incident.getHostTimeMs(),
        kind,
        id,
        titleOf.apply(id),
        incident.getTriggers(),
        ended ? 0 : Math.max(1, incident.getOccurrences()),
        outage ? outageText : incident.getMessage().toString(),
        ended ? "" : outage ? Advice.OUTAGE : Advice.of(kind),
        unlessZero(incident.getObsId()),
        unlessZero(incident.getSinceMs()),
        unlessZero(incident.getUntilMs()));
  }

  private static Snapshot.Notice sum(Snapshot.Notice first, Snapshot.Notice second) {
    Snapshot.Notice newer = first.timeMs() > second.timeMs() ? first : second;
    // Each board dates an outage from its own last trigger, so the latest is nearest the truth.
    long outageSince =
        Math.max(requireNonNullElse(first.sinceMs(), 0L), requireNonNullElse(second.sinceMs(), 0L));
    boolean sameOutage =
        first.kind().equals(OUTAGE) && outageSince < Math.min(first.timeMs(), second.timeMs());
    return new Snapshot.Notice(
        newer.timeMs(),
        newer.kind(),
        newer.telescopeId(),
        newer.telescope(),
        first.triggers() + second.triggers(),
        first.occurrences() + (sameOutage ? 0 : second.occurrences()),
        newer.message(),
        newer.advice(),
        newer.obsId(),
        sameOutage ? unlessZero(outageSince) : newer.sinceMs(),
        newer.untilMs());
  }

  private static @Nullable Long unlessZero(long value) {
    return value == 0 ? null : value;
  }

  /** Newest first. */
  List<Snapshot.Notice> latest() {
    return List.copyOf(entries);
  }
}
