package io.ticks.conversion;

import io.ticks.schemas.Summary;
import io.ticks.schemas.internal.codec.LogEntry;
import io.ticks.schemas.internal.codec.LogSegment;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;

/** Finds, from an old app's summaries and then the log, where that app had work left. */
final class UndecidedTime {
  /** Slices stay open for 10 s at most, and the rest gives their verdicts proof. */
  static final long RUN_UP_MILLIS = 45_000;

  /** An app decided all of a subarray once it had waited 90 s for its connector. */
  private static final long FINISHED_MILLIS = 120_000;

  private final int engines;
  private final Map<Integer, long[]> searchedByTelescope = new HashMap<>();
  private long newestMillis;
  private long unsearchedMillis = Long.MAX_VALUE;

  /** {@code engines} is the app's number of slice partitions, each of which had its own clock. */
  UndecidedTime(int engines) {
    this.engines = engines;
  }

  void add(Summary summary) {
    int engine = summary.getSlicePartition();
    if (engine >= 0 && engine < engines) {
      newestMillis = Math.max(newestMillis, summary.getHostTimeMs());
      for (var share : summary.getTelescopes()) {
        // The last one counts, since a host's clock may have been set back.
        searchedByTelescope
                .computeIfAbsent(share.getTelescopeId(), id -> new long[engines])[engine] =
            summary.getHostTimeMs();
      }
    }
  }

  void add(LogEntry entry) {
    for (LogSegment segment : entry.segments()) {
      long[] searched = searchedByTelescope.get(segment.telescopeId());
      long millis = searched == null ? segment.arrivalMillis() : least(searched);
      if (segment.triggers() > 0 && segment.arrivalMillis() >= millis) {
        unsearchedMillis = Math.min(unsearchedMillis, millis);
      }
    }
  }

  /** The arrival time from which the new app must read. */
  long rereadFromMillis() {
    long openMillis =
        searchedByTelescope.values().stream()
            .filter(
                searched ->
                    Arrays.stream(searched).anyMatch(m -> m > newestMillis - FINISHED_MILLIS))
            .mapToLong(UndecidedTime::least)
            .min()
            .orElse(0);
    return Math.max(0, Math.min(openMillis, unsearchedMillis) - RUN_UP_MILLIS);
  }

  private static long least(long[] millis) {
    return Arrays.stream(millis).min().orElse(0);
  }
}
