package io.ticks.simulator;

import io.ticks.array.Telescope;
import io.ticks.protocol.TriggerClass;
import io.ticks.simulator.model.SentTrigger;
import io.ticks.simulator.model.TrueCoincidence;
import io.ticks.simulator.model.TruthRule;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * The coincidences among all time-valid triggers that the boards stamped, chance ones included. It
 * goes by true time, so it holds what a lost datagram or a shifted clock would hide.
 */
public final class Truth {
  private final TruthRule rule;
  private final Map<Integer, SubarrayTruth> subarrays = new HashMap<>();
  private final SubarrayTruth[] subarrayOfBoard;
  private final int[] rankOfBoard;
  private long completeBeforeNanos = Long.MIN_VALUE;

  Truth(
      List<Telescope> telescopes,
      TruthRule rule,
      long originNanos,
      @Nullable Consumer<TrueCoincidence> listener) {
    this.rule = rule;
    subarrayOfBoard = new SubarrayTruth[telescopes.size()];
    rankOfBoard = new int[telescopes.size()];
    var members = telescopes.stream().collect(Collectors.groupingBy(Telescope::subarray));
    members.forEach(
        (id, group) -> {
          SubarrayTruth subarray = new SubarrayTruth(group, rule, originNanos, listener);
          subarrays.put(id, subarray);
          for (Telescope telescope : group) {
            int board = telescopes.indexOf(telescope);
            subarrayOfBoard[board] = subarray;
            rankOfBoard[board] = subarray.rankOf(telescope);
          }
        });
  }

  /** How many coincidences there are among triggers that no later one can precede. */
  public long coincidences() {
    settle();
    return subarrays.values().stream().mapToLong(SubarrayTruth::coincidences).sum();
  }

  /** How many triggers those coincidences hold. */
  public long triggersInCoincidences() {
    settle();
    return subarrays.values().stream().mapToLong(SubarrayTruth::members).sum();
  }

  void add(int board, long trueNanos, int spi, @Nullable SentTrigger trigger) {
    if (rule.excludedClasses().isEmpty()
        || !rule.excludedClasses().contains(TriggerClass.of(spi))) {
      subarrayOfBoard[board].add(rankOfBoard[board], trueNanos, trigger);
    }
  }

  void completeBefore(long trueNanos) {
    completeBeforeNanos = trueNanos;
    for (SubarrayTruth subarray : subarrays.values()) {
      if (subarray.isWorthSorting()) {
        subarray.settle(trueNanos);
      }
    }
  }

  void settle() {
    subarrays.values().forEach(subarray -> subarray.settle(completeBeforeNanos));
  }
}
