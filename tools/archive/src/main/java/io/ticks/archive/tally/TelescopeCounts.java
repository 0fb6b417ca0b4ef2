package io.ticks.archive.tally;

import io.ticks.array.Telescope;
import io.ticks.engine.model.OfflineTrigger;
import io.ticks.schemas.KeptTrigger;
import io.ticks.schemas.Verdict;
import java.util.Map;
import java.util.TreeMap;

/** What an observation's records say of one telescope. */
final class TelescopeCounts {
  /** Reasons name telescopes, so a large array has very many. */
  private static final int MAX_REASONS = 64;

  final Telescope telescope;
  final int place;
  final TriggerRuns runs = new TriggerRuns();
  final ResidualCounts residuals;
  final Map<String, Long> kept = new TreeMap<>();
  final Map<String, Long> keepAllNanos = new TreeMap<>();
  long busy;
  long coincidences;
  long readOutMembers;
  long judged;
  long dropped;
  long lastReadOutNanos;

  /** Triggers so far that belong elsewhere, and so are not lost. */
  long elsewhere;

  /** It has a trigger after the end, or a verdict well after it. */
  boolean triggeredLater;

  boolean judgedLater;

  /** The end of its latest verdict, or 0. */
  long judgedUntilNanos;

  TelescopeCounts(Telescope telescope, int place, long windowNanos) {
    this.telescope = telescope;
    this.place = place;
    residuals = new ResidualCounts(windowNanos);
  }

  /** {@code ppsCounter} shows a reset. It is 0 if unknown. */
  void add(OfflineTrigger trigger, int ppsCounter) {
    runs.add(
        trigger.taiNanos(),
        trigger.readoutCounter() + trigger.busyCounter() - elsewhere,
        ppsCounter);
    if (trigger.busy()) {
      busy++;
    } else {
      lastReadOutNanos = Math.max(lastReadOutNanos, trigger.taiNanos());
    }
  }

  /**
   * Counts a trigger by the word of an export's {@code verdict} column, where there is no verdict
   * to count.
   */
  void decided(String verdict) {
    if (verdict.equals("dropped")) {
      judged++;
      dropped++;
    } else if (!verdict.equals("busy") && !verdict.equals("no_verdict")) {
      judged++;
      addTo(kept, verdict, 1);
    }
  }

  double liveShare() {
    return 1 - (double) busy / Math.max(1, runs.triggers());
  }

  void add(Verdict verdict) {
    judged += verdict.getReadoutCount();
    for (KeptTrigger listed : verdict.getKeep()) {
      addTo(kept, listed.getReason().toString(), 1);
    }
    long unlisted = verdict.getReadoutCount() - (long) verdict.getKeep().size();
    if (verdict.getKeepAll()) {
      addTo(kept, "keep_all", unlisted);

    } else {
      dropped += unlisted;
    }
  }

  static void addTo(Map<String, Long> sums, String reason, long amount) {
    if (amount > 0) {
      boolean fits = sums.size() < MAX_REASONS || sums.containsKey(reason);
      sums.merge(fits ? reason : "other reasons", amount, Long::sum);
    }
  }

  long readOut() {
    return runs.triggers() - busy;
  }

  /** Judged triggers that have not been read. */
  long missingTriggers() {
    return Math.max(0, judged - readOut());
  }

  /** Triggers that were kept for a coincidence that has not been read. */
  long missingMembers() {
    return Math.max(0, kept.getOrDefault("coincidence", 0L) - readOutMembers);
  }
}
