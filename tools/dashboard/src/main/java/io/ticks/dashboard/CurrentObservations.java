package io.ticks.dashboard;

import io.ticks.array.Direction;
import io.ticks.array.Target;
import io.ticks.array.Telescope;
import io.ticks.array.TelescopeArray;
import io.ticks.array.Track;
import io.ticks.engine.model.ObservationSchedule;
import io.ticks.engine.model.ObservationSettings;
import io.ticks.engine.model.ObservationTimes;
import io.ticks.engine.model.ScheduledObservation;
import io.ticks.protocol.LeapSeconds;
import io.ticks.schemas.Observation;
import io.ticks.schemas.Summary;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Each subarray's running observation, and its next. */
final class CurrentObservations {
  /** A subarray whose summaries are this far behind the others' has ceased to exist. */
  static final long STALE_MILLIS = 3000;

  /**
   * One observation, with its times in UTC.
   *
   * @param state {@code running} or {@code next}
   * @param endMs null while nothing ends it
   * @param target for people, or empty
   */
  record Entry(
      long obsId,
      long sbId,
      int subarray,
      String state,
      long startMs,
      @Nullable Long endMs,
      List<Integer> telescopeIds,
      long windowNs,
      String target) {}

  private final ObservationSchedule schedule = new ObservationSchedule();
  private final Map<Integer, Summary> newest = new HashMap<>();
  private final LeapSeconds leapSeconds = LeapSeconds.system();

  CurrentObservations(TelescopeArray array) {}

  /** Takes the topic's records, in order and from its beginning. */
  synchronized void accept(Observation record) {
    schedule.add(record);
  }

  synchronized void accept(Summary summary) {
    newest.merge(
        summary.getSubarray(),
        summary,
        (old, now) -> now.getHostTimeMs() >= old.getHostTimeMs() ? now : old);
    newest.values().removeIf(old -> old.getHostTimeMs() < summary.getHostTimeMs() - STALE_MILLIS);
  }

  /**
   * The app says which are running, since it may have refused one, and a replay's times are not
   * this host's. So none is running unless the app is live.
   */
  synchronized List<Entry> at(long nowMillis, boolean appLive) {
    ObservationTimes times = schedule.times();
    List<Entry> entries = new ArrayList<>();
    if (appLive) {
      newest.values().stream()
          .flatMap(summary -> times.byId(summary.getObsId()).stream())
          .forEach(running -> entries.add(entry(running, "running")));
    }
    long nowNanos = leapSeconds.taiNanos(Instant.ofEpochMilli(nowMillis));
    Map<Integer, ScheduledObservation> next = new HashMap<>();
    times
        .between(nowNanos, Long.MAX_VALUE)
        .filter(coming -> coming.startNanos() > nowNanos)
        .filter(coming -> entries.stream().noneMatch(entry -> entry.obsId() == coming.obsId()))
        .forEach(coming -> next.putIfAbsent(coming.settings().subarray(), coming));
    next.values().forEach(coming -> entries.add(entry(coming, "next")));
    entries.sort(Comparator.comparingInt(Entry::subarray));
    return entries;
  }

  /**
   * Whether an observation runs in a telescope's subarray, and the app searches it in none.
   *
   * @param home its subarray in the array file, or null if that is not known
   */
  synchronized boolean leaveOut(int telescopeId, @Nullable Integer home) {
    return newest.values().stream()
            .anyMatch(each -> each.getObsId() != 0 && (home == null || each.getSubarray() == home))
        && newest.values().stream()
            .flatMap(each -> each.getTelescopes().stream())
            .noneMatch(share -> share.getTelescopeId() == telescopeId);
  }

  private Entry entry(ScheduledObservation observation, String state) {
    ObservationSettings settings = observation.settings();
    return new Entry(
        settings.obsId(),
        settings.sbId(),
        settings.subarray(),
        state,
        leapSeconds.utc(observation.startNanos()).toEpochMilli(),
        observation.hasEnd() ? leapSeconds.utc(observation.endNanos()).toEpochMilli() : null,
        settings.telescopes().stream().map(Telescope::id).toList(),
        settings.rule().windowNanos(),
        text(settings.rule().pointing()));
  }

  private static String text(@Nullable Target target) {
    if (target instanceof Track track) {
      return String.format(
          Locale.ROOT,
          "RA %.4f°, Dec %.4f°",
          track.rightAscensionDegrees(),
          track.declinationDegrees());
    }
    return target instanceof Direction fixed
        ? String.format(
            Locale.ROOT, "alt %.2f°, az %.2f°", fixed.altitudeDegrees(), fixed.azimuthDegrees())
        : "";
  }
}
