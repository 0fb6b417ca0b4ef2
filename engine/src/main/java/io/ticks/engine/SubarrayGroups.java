package io.ticks.engine;

import io.ticks.engine.merge.ArrivalMerge;
import io.ticks.engine.period.ObservationLog;
import io.ticks.engine.state.Fields;
import io.ticks.schemas.internal.binary.VarintReader;
import io.ticks.schemas.internal.binary.VarintWriter;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * An engine's groups. Those that a record concerns are joined once each has come to the arrival
 * time at which it takes effect.
 */
final class SubarrayGroups {
  private final EngineContext context;
  private final List<SubarrayGroup> groups = new ArrayList<>();

  SubarrayGroups(EngineContext context) {
    this.context = context;
    context.subarrays().keySet().forEach(id -> groups.add(new SubarrayGroup(Set.of(id), context)));
  }

  List<ArrivalMerge> merges() {
    return groups.stream().map(group -> group.merge).toList();
  }

  ArrivalMerge mergeOf(int subarray) {
    return concernedBy(Set.of(subarray)).get(0).merge;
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
      SubarrayGroup whole =
          new SubarrayGroup(
              parts.stream().flatMap(part -> part.ids().stream()).collect(Collectors.toSet()),
              context);
      whole.merge.takeOver(parts.stream().map(part -> part.merge).toList());
      groups.set(groups.indexOf(parts.get(0)), whole);
      groups.removeAll(parts);
    }
  }

  void checkpoint(VarintWriter snapshot) {
    Fields.putList(
        snapshot,
        groups,
        (group, out) -> {
          Fields.putList(out, group.ids(), (id, to) -> to.put(id));
          VarintWriter state = new VarintWriter();
          group.merge.checkpoint(state);
          out.putBytes(state);
        });
  }

  /**
   * {@code joined} are the sets of subarrays that records have concerned, by today's array file.
   */
  void restore(VarintReader snapshot, List<Set<Integer>> joined) {
    for (int count = snapshot.nextInt(); count > 0; count--) {
      Set<Integer> ids = Set.copyOf(Fields.list(snapshot, VarintReader::nextInt));
      byte[] state = snapshot.nextBytes();
      join(concernedBy(ids));
      concernedBy(ids).forEach(group -> group.merge.restore(new VarintReader(state)));
    }
    joined.forEach(ids -> join(concernedBy(ids)));
  }
}
