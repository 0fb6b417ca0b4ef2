package io.ticks.engine.search;

import io.ticks.array.Telescope;
import io.ticks.engine.health.BoardHealth;
import io.ticks.engine.model.Policy;
import io.ticks.engine.model.Rule;
import io.ticks.schemas.Summary;
import io.ticks.schemas.TelescopeSummary;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Counts what is found in one subarray, between two summaries. It is not checkpointed. */
public final class SummaryCounts {
  private static final int OFFSET_BINS = 21;

  /** A longer step between slices is a clock jump or a stop, not time that was searched. */
  private static final long MAX_STEP_NANOS = 10_000_000_000L;

  private final List<Telescope> telescopes;
  private final Rule rule;
  private final Policy policy;

  private final double binsPerNanosecond;
  private final long[] triggers;
  private final long[] coincident;
  private final long[] multiplicities;
  private final long[] offsets;
  private long coincidences;
  private long special;
  private long searchedNanos;
  private long lastNanos = BoardHealth.NONE;

  public SummaryCounts(List<Telescope> telescopes, Rule rule, Policy policy) {
    this.policy = policy;
    this.telescopes = telescopes;
    this.rule = rule;

    binsPerNanosecond = OFFSET_BINS / (2.0 * rule.windowNanos() + 1);
    triggers = new long[telescopes.size()];
    coincident = new long[telescopes.size()];
    multiplicities = new long[telescopes.size() + 1];
    offsets = new long[telescopes.size() * OFFSET_BINS];
  }

  /** Notes the first and last time in a slice's core. */
  void searched(long firstNanos, long newLastNanos) {
    boolean follows =
        lastNanos != BoardHealth.NONE
            && newLastNanos > lastNanos
            && newLastNanos - lastNanos < MAX_STEP_NANOS;
    searchedNanos += follows ? newLastNanos - lastNanos : newLastNanos - firstNanos;
    lastNanos = newLastNanos;
  }

  void triggers(int board, int count) {
    triggers[board] += count;
  }

  void coincidence(Timeline timeline, int[] members, int count, int multiplicity) {
    if (isSpecial(timeline, members, count)) {
      special++;
      return;
    }
    coincidences++;
    multiplicities[multiplicity]++;
    long sum = 0;
    for (int i = 0; i < count; i++) {
      sum += timeline.time(members[i]);
    }
    double scale = count > 1 ? binsPerNanosecond / (count - 1) : 0;
    for (int i = 0; i < count; i++) {
      int board = timeline.board(members[i]);
      // Its time less the mean of the others is (count * time - sum) / (count - 1).
      int bin =
          (int) (OFFSET_BINS / 2.0 + scale * ((long) count * timeline.time(members[i]) - sum));
      coincident[board]++;
      offsets[board * OFFSET_BINS + bin]++;
    }
  }

  /** Pedestals and the like that meet only each other are no shower. */
  private boolean isSpecial(Timeline timeline, int[] members, int count) {
    for (int i = 0; i < count; i++) {
      if (!policy.isSpecial(timeline.spi(members[i]))) {
        return false;
      }
    }
    return true;
  }

  /** The summary of all since the last one. */
  public Summary take(int subarray, long nowMillis, long periodMillis) {
    List<TelescopeSummary> shares = new ArrayList<>();
    for (int board = 0; board < triggers.length; board++) {
      shares.add(
          TelescopeSummary.newBuilder()
              .setTelescopeId(telescopes.get(board).id())
              .setTriggers(triggers[board])
              .setCoincident(coincident[board])
              .setLeftSubarray(false)
              .setOffsets(list(offsets, board * OFFSET_BINS, (board + 1) * OFFSET_BINS))
              .setUnproven("")
              .build());
    }
    long accidentals = Math.round(1e6 * Accidentals.expected(triggers, searchedNanos, rule));
    Summary summary =
        new Summary(
            subarray,
            nowMillis,
            periodMillis,
            0,
            (int) rule.windowNanos(),
            coincidences,
            accidentals,
            list(multiplicities, 0, multiplicities.length),
            shares,
            searchedNanos,
            0L,
            special,
            0L,
            0L);
    for (long[] counts : List.of(triggers, coincident, multiplicities, offsets)) {
      Arrays.fill(counts, 0);
    }
    coincidences = 0;
    special = 0;
    searchedNanos = 0;
    return summary;
  }

  private static List<Long> list(long[] values, int from, int to) {
    return Arrays.stream(values, from, to).boxed().toList();
  }
}
