package io.ticks.dashboard;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * All that the page shows, served as JSON in snake case. A value that is not known now is null.
 *
 * @param timeMs the dashboard host's clock: milliseconds since 1970, UTC
 * @param recentSeconds how far back the shares and histograms reach
 * @param multiplicities element i counts the recent coincidences of i telescopes
 */
record Snapshot(
    long timeMs,
    Health health,
    List<CurrentObservations.Entry> observations,
    List<Subarray> subarrays,
    Totals totals,
    List<Board> boards,
    List<CameraRows.Row> cameras,
    Rates rates,
    int recentSeconds,
    long[] multiplicities,
    List<Notice> incidents) {

  /**
   * The line on top.
   *
   * @param live whether status records are arriving
   */
  record Health(Level level, String text, boolean live) {}

  /**
   * One subarray, over the recent seconds.
   *
   * @param droppedFraction the share of its judged triggers that verdicts let the cameras drop
   */
  record Subarray(
      int subarray,
      int telescopes,
      @Nullable Double coincidenceRateHz,
      @Nullable Double droppedFraction) {}

  /**
   * The whole array.
   *
   * @param triggers published since the connector's tasks started
   * @param coincidences counted since {@code coincidencesSinceMs}
   */
  record Totals(
      int running,
      long triggers,
      long lost,
      long coincidences,
      @Nullable Long coincidencesSinceMs,
      @Nullable Double triggerRateHz,
      @Nullable Double coincidenceRateHz,
      @Nullable Double accidentalRateHz) {}

  /**
   * One telescope.
   *
   * @param coincidentRateHz its triggers per second that were in coincidences, just now
   * @param offsets its recent offsets in 21 bins from minus to plus {@code windowNs}
   * @param unproven what is wrong with its timing, or null if the app has no doubt
   */
  record Board(
      int telescopeId,
      String name,
      String type,
      int subarray,
      double x,
      double y,
      String condition,
      String label,
      Level level,
      String advice,
      @Nullable String state,
      @Nullable Boolean timeValid,
      @Nullable Long triggerRateHz,
      @Nullable Double busyFraction,
      @Nullable Double coincidentFraction,
      @Nullable Double coincidentRateHz,
      @Nullable Long lost,
      @Nullable Long heardAgoMs,
      @Nullable Integer windowNs,
      long[] offsets,
      @Nullable TimingFinding unproven) {}

  /** The whole array's rates, for each second since 1970, UTC, in {@code seconds}. */
  record Rates(
      List<Long> seconds,
      List<@Nullable Double> triggersHz,
      List<@Nullable Double> coincidencesHz,
      List<@Nullable Double> accidentalsHz) {}

  /**
   * An incident, with what to do about it.
   *
   * @param sinceMs when a lasting fault began
   * @param untilMs when it ended
   */
  record Notice(
      long timeMs,
      String kind,
      int telescopeId,
      String telescope,
      long triggers,
      long occurrences,
      String message,
      String advice,
      @Nullable Long obsId,
      @Nullable Long sinceMs,
      @Nullable Long untilMs) {}
}
