package io.ticks.engine.proof;

import java.util.BitSet;
import java.util.List;

/**
 * What the history says of a slice.
 *
 * @param groups the telescopes in doubt, in groups that agree within themselves; none if proven
 * @param mayCome whether later slices can still prove it
 */
public record Proof(List<BitSet> groups, Doubt doubt, boolean mayCome) {
  public boolean holds() {
    return groups.isEmpty();
  }
}
