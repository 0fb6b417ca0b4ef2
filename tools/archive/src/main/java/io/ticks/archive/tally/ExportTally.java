package io.ticks.archive.tally;

import io.ticks.archive.model.Coverage;
import io.ticks.archive.model.ObservationReport;
import io.ticks.archive.model.ObservationReport.TelescopeFigures;
import io.ticks.archive.model.StoredTrigger;
import io.ticks.archive.model.Stretch;
import io.ticks.engine.model.ObservationSettings;
import io.ticks.schemas.Coincidence;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * Adds up an export's triggers, which come in order, and the coincidences that a search finds among
 * them.
 */
public final class ExportTally {
  private static final String NO_REASON = "not in the export";

  /** A longer pause between two triggers is not taken to be part of a verdict. */
  private static final long LONGEST_STEP_NANOS = 1_000_000_000;

  private final ObservationCounts counts;

  public ExportTally(ObservationSettings observation) {
    counts = new ObservationCounts(observation);
  }

  public void add(StoredTrigger row) {
    TelescopeCounts telescope = counts.of(row.telescopeId());
    long nanos = row.trigger().taiNanos();
    counts.trigger(row.telescopeId(), row.trigger(), 0);
    telescope.decided(row.verdict());
    boolean keepAll = row.verdict().equals("keep_all");
    // Other words do not show whether the verdict was to keep all, so the last of these two holds.
    if (keepAll || row.verdict().equals("dropped")) {
      if (keepAll && nanos - telescope.judgedUntilNanos < LONGEST_STEP_NANOS) {
        counts.keepAll(telescope, NO_REASON, new Stretch(telescope.judgedUntilNanos, nanos));
      }
      telescope.judgedUntilNanos = nanos;
    }
  }

  public void add(Coincidence coincidence) {
    counts.coincidence(coincidence);
  }

  /**
   * {@code night} is the report that was stored with the export, which knows what its tables do
   * not.
   */
  public ObservationReport report(
      Coverage coverage, Optional<ObservationReport> night, List<String> notes) {
    if (night.isEmpty()) {
      List<String> all = new ArrayList<>(notes);
      all.add(
          "The export has no record of incidents, and its time of keeping all is estimated from the triggers.");
      return ReportFigures.report(counts, coverage, all);
    }
    for (TelescopeFigures known : night.get().telescopes()) {
      TelescopeCounts telescope = counts.of(known.telescopeId());
      telescope.keepAllNanos.clear();
      telescope.keepAllNanos.putAll(known.figures().keepAllNsByReason());
    }
    return ReportFigures.report(
        counts, coverage, night.get().incidents(), night.get().timeline(), notes);
  }
}
