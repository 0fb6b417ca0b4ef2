package io.ticks.archive.model;

import static io.ticks.archive.model.RecordTimes.NANOS_PER_SECOND;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import io.ticks.protocol.LeapSeconds;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * An observation's live time and quality. Its JSON has these names in snake case. A ratio with
 * nothing to divide by is null.
 *
 * @param end null while nothing has ended the observation
 * @param settings what the observation set, as in an export's metadata
 * @param warnings why the figures are not those of a whole observation; empty if they are
 * @param total the subarray's figures
 * @param multiplicities element i counts the coincidences of i telescopes
 * @param notes what else a reader should know, though nothing is missing
 * @param specialCoincidences those of pedestals or calibration triggers alone, which no other
 *     figure counts
 */
public record ObservationReport(
    long obsId,
    long sbId,
    int subarray,
    Moment start,
    @Nullable Moment end,
    boolean finished,
    boolean partlyExpired,
    List<String> warnings,
    Map<String, Object> settings,
    Figures total,
    List<TelescopeFigures> telescopes,
    List<Long> multiplicities,
    List<Period> periods,
    List<IncidentCount> incidents,
    List<IncidentLine> timeline,
    List<String> notes,
    long specialCoincidences) {

  /** A time in TAI, and the same in UTC for people. */
  public record Moment(long taiSeconds, int nanoseconds, String utc) {
    private static final LeapSeconds LEAP_SECONDS = LeapSeconds.system();

    public static Moment of(long taiNanos) {
      return new Moment(
          taiNanos / NANOS_PER_SECOND,
          (int) (taiNanos % NANOS_PER_SECOND),
          LEAP_SECONDS.formatUtc(taiNanos));
    }
  }

  /**
   * What is reported of a telescope and of the subarray alike.
   *
   * @param triggeringNs how long it was triggering; for the subarray, how long enough telescopes
   *     for a coincidence were
   * @param liveNs that time less the dead fraction; for the subarray, how long enough cameras could
   *     read out
   * @param triggers busy ones included
   * @param deadFraction busy triggers over all triggers
   * @param lost triggers that a board counted, and that no topic holds
   * @param accidentals how many of the coincidences chance alone would give
   * @param judged read-out triggers that had a verdict
   * @param kept read-out triggers that were kept, by reason
   * @param keepAllNs how long verdicts said to keep all; for the subarray, its cameras' mean
   */
  public record Figures(
      long elapsedNs,
      long triggeringNs,
      long liveNs,
      long triggers,
      long busy,
      @Nullable Double deadFraction,
      @Nullable Double triggerRateHz,
      long lost,
      long coincidences,
      @Nullable Double coincidenceRateHz,
      double accidentals,
      @Nullable Double accidentalRateHz,
      long judged,
      long dropped,
      @Nullable Double droppedFraction,
      Map<String, Long> kept,
      long keepAllNs,
      Map<String, Long> keepAllNsByReason,
      Residuals residuals) {}

  /** One telescope's figures. */
  public record TelescopeFigures(
      int telescopeId, String name, String type, @JsonUnwrapped Figures figures) {}

  /**
   * A trigger's corrected time less the mean of the other telescopes' in its coincidence.
   *
   * @param stdNs the standard deviation
   * @param histogram an odd number of bins of {@code binNs} each, with zero in the middle one
   */
  public record Residuals(
      long count,
      @Nullable Double meanNs,
      @Nullable Double stdNs,
      long binNs,
      List<Long> histogram) {}

  /**
   * The subarray's counts in one part of the observation.
   *
   * @param fromNs since the observation's start
   * @param keepAllNs its cameras' mean
   * @param judgedNs how much of it the app has searched
   */
  public record Period(
      long fromNs,
      long lengthNs,
      long triggers,
      long busy,
      long coincidences,
      double accidentals,
      long keepAllNs,
      long judgedNs) {}

  /**
   * The incidents of one kind and telescope.
   *
   * @param telescopeId 0 if they concern no single one
   * @param receiver empty if they concern the array
   */
  public record IncidentCount(
      String kind,
      int telescopeId,
      String receiver,
      long occurrences,
      long triggers,
      String firstMessage) {}

  /**
   * An incident, or a run of like ones. Times are a host's, in UTC.
   *
   * @param untilUtc null if it took no time, or had not ended
   * @param open it is a lasting fault whose end was not seen
   * @param foundOffsetNs how late the telescope's stamps were found to be
   */
  public record IncidentLine(
      String kind,
      int telescopeId,
      String sinceUtc,
      @Nullable String untilUtc,
      boolean open,
      long occurrences,
      long triggers,
      @Nullable Long foundOffsetNs,
      String message) {}
}
