package io.ticks.dashboard;

import io.ticks.schemas.Summary;
import io.ticks.schemas.TelescopeSummary;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** The coincidence app's summaries of the last seconds, added up. */
final class RecentSummaries {
  static final int SECONDS = 10;

  private static final int MAX_KEPT = 20_000;
  private static final int LEAST_TRIGGERS_TO_JUDGE = 100;

  /** Past this share of chance partners, a wrong delay looks no different from a right one. */
  private static final double MOST_CHANCE_TO_JUDGE = 0.2;

  private final Deque<Summary> summaries = new ArrayDeque<>();
  private long newestMillis;

  /** One telescope's recent triggers. */
  static final class Share {
    int subarray;
    int windowNanos;
    boolean leftSubarray;
    @Nullable TimingFinding finding;
    boolean subarrayUnproven;
    long triggers;
    long coincident;
    double coincidentRateHz;
    long[] offsets = new long[0];

    /** Whether it coincides no more than chance explains, given its subarray's other boards. */
    boolean coincidesOnlyByChance(double othersRateHz) {
      double chance = -Math.expm1(-2e-9 * windowNanos * othersRateHz);
      double expected = chance > MOST_CHANCE_TO_JUDGE ? 0 : chance * triggers;
      return othersRateHz > 0
          && triggers >= LEAST_TRIGGERS_TO_JUDGE
          && coincident <= 1.5 * expected + 3 * Math.sqrt(expected);
    }
  }

  void add(Summary summary) {
    long millis = summary.getHostTimeMs();
    // Partitions are not read in step, so only a long way back means that the clock was set back.
    boolean setBack = millis < newestMillis - 2000L * RateSeries.SECONDS;
    if (millis > newestMillis || setBack) {
      newestMillis = millis;
      summaries.removeIf(kept -> !isRecent(kept));
    }
    if (isRecent(summary) && summaries.size() < MAX_KEPT) {
      summaries.add(summary);
    }
  }

  private boolean isRecent(Summary summary) {
    return Math.abs(newestMillis - summary.getHostTimeMs()) < SECONDS * 1000L;
  }

  /** The end of the newest summary's period, on the connector's clock. */
  long newestMillis() {
    return newestMillis;
  }

  long[] multiplicities() {
    long[] total = new long[0];
    for (Summary summary : summaries) {
      total = sum(total, summary.getMultiplicities());
    }
    return total;
  }

  /** Each subarray's figures, since its observation began if that is more recent. */
  List<Snapshot.Subarray> subarrays() {
    Map<Integer, List<Summary>> bySubarray = new TreeMap<>();
    summaries.forEach(
        each ->
            bySubarray.computeIfAbsent(each.getSubarray(), unused -> new ArrayList<>()).add(each));
    List<Snapshot.Subarray> rows = new ArrayList<>();
    for (List<Summary> all : bySubarray.values()) {
      Summary last = all.get(all.size() - 1);
      if (last.getHostTimeMs() < newestMillis - CurrentObservations.STALE_MILLIS) {
        continue;
      }
      all.removeIf(each -> each.getObsId() != last.getObsId());
      long found = all.stream().mapToLong(Summary::getCoincidences).sum();
      long millis =
          all.stream()
              .filter(each -> each.getSlicePartition() == 0)
              .mapToLong(Summary::getPeriodMs)
              .sum();
      rows.add(
          new Snapshot.Subarray(
              last.getSubarray(),
              last.getTelescopes().size(),
              millis == 0 ? null : Math.round(found * 1e5 / millis) / 100.0,
              BoardMonitor.fraction(
                  all.stream().mapToLong(Summary::getDroppedTriggers).sum(),
                  all.stream().mapToLong(Summary::getDecidedTriggers).sum())));
    }
    return rows;
  }

  /** Each telescope's share, by id. */
  Map<Integer, Share> shares() {
    Map<Integer, Share> shares = new HashMap<>();
    Map<List<Integer>, Summary> newestOfEach = new HashMap<>();
    for (Summary summary : summaries) {
      newestOfEach.put(List.of(summary.getSubarray(), summary.getSlicePartition()), summary);
      for (TelescopeSummary telescope : summary.getTelescopes()) {
        Share share = shares.computeIfAbsent(telescope.getTelescopeId(), id -> new Share());
        share.subarray = summary.getSubarray();
        share.windowNanos = summary.getWindowNs();
        share.leftSubarray = telescope.getLeftSubarray();
        share.triggers += telescope.getTriggers();
        share.coincident += telescope.getCoincident();
        share.offsets = sum(share.offsets, telescope.getOffsets());
      }
    }
    for (Summary summary : newestOfEach.values()) {
      boolean unproven = summary.getTelescopes().stream().anyMatch(t -> !t.getUnproven().isEmpty());
      for (TelescopeSummary telescope : summary.getTelescopes()) {
        Share share = shares.computeIfAbsent(telescope.getTelescopeId(), id -> new Share());
        share.coincidentRateHz +=
            telescope.getCoincident() * 1000.0 / Math.max(1, summary.getPeriodMs());
        // The other slice partitions do not weigh proof.
        if (summary.getSlicePartition() == 0) {
          share.finding = TimingFinding.of(telescope);
          share.subarrayUnproven = unproven;
        }
      }
    }
    return shares;
  }

  private static long[] sum(long[] total, List<Long> counts) {
    long[] sum = counts.size() > total.length ? Arrays.copyOf(total, counts.size()) : total;
    for (int i = 0; i < counts.size(); i++) {
      sum[i] += counts.get(i);
    }
    return sum;
  }
}
