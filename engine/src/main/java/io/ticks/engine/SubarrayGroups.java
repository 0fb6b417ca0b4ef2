package io.ticks.engine;

import io.ticks.engine.merge.ArrivalMerge;
import io.ticks.engine.period.ObservationLog;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * An engine's groups. Those that a record concerns are joined once each has come to the arrival
 * time at which it takes effect, so it does not matter which of them was read first.
 */
final class SubarrayGroups {
  private final EngineContext context;
  private final List<SubarrayGroup> groups = new ArrayList<>();

  /** {@code joined} are the sets of subarrays that records have concerned so far. */
  SubarrayGroups(EngineContext context, Set<Set<Integer>> joined) {
    this.context = context;
    context.subarrays().keySet().forEach(id -> groups.add(new SubarrayGroup(Set.of(id), context)));
    for (Set<Integer> subarrays : joined) {
      join(concernedBy(subarrays));
    }
  }

  List<ArrivalMerge> merges() {
    return groups.stream().map(group -> group.merge).toList();
  }

  /** The time of the slowest group for which progress waits, or else those of all groups. */
  Map<Set<Integer>, Long> workedMillis() {
    List<SubarrayGroup> watched =
        groups.stream()
            .filter(group -> group.merge.isBehind())
            .min(Comparator.comparingLong(group -> group.merge.workedMillis()))
            .map(List::of)
            .orElse(groups);
    return watched.stream()
        .collect(Collectors.toMap(SubarrayGroup::ids, group -> group.merge.workedMillis()));
  }

  ArrivalMerge mergeOf(int subarray) {
    for (SubarrayGroup group : groups) {
      if (group.ids().contains(subarray)) {
        return group.merge;
      }
    }
    throw new IllegalArgumentException("the array file has no subarray " + subarray);
  }

  /** Does a little work, and returns false if there was none. */
  boolean step() {
    boolean worked = false;
    for (SubarrayGroup group : groups) {
      worked |= group.merge.step();
    }
    for (SubarrayGroup group : groups) {
      ObservationLog.Change change = group.awaited;
      if (change != null) {
        List<SubarrayGroup> concerned = concernedBy(change.subarrays());
        if (concerned.stream()
            .allMatch(other -> change.equals(other.awaited) || other.merge.isIdle())) {
          join(concerned);
          return true;
        }
        concerned.forEach(other -> other.merge.isAwaitedBy(group.merge));
      }
    }
    return worked;
  }

  private List<SubarrayGroup> concernedBy(Set<Integer> subarrays) {
    return groups.stream().filter(group -> !Collections.disjoint(group.ids(), subarrays)).toList();
  }

  private void join(List<SubarrayGroup> parts) {
    if (parts.size() > 1) {
      parts.forEach(SubarrayGroup::saveMerge);
      SubarrayGroup whole =
          new SubarrayGroup(
              parts.stream().flatMap(part -> part.ids().stream()).collect(Collectors.toSet()),
              context);
      parts.forEach(part -> whole.merge.takeOver(part.merge));
      groups.set(groups.indexOf(parts.get(0)), whole);
      groups.removeAll(parts);
    }
  }

  void saveMerges() {
    groups.forEach(SubarrayGroup::saveMerge);
  }
}
