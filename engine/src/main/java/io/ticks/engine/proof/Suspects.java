package io.ticks.engine.proof;

import io.ticks.engine.state.Fields;
import io.ticks.schemas.internal.binary.VarintReader;
import io.ticks.schemas.internal.binary.VarintWriter;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Predicate;

/** The telescopes of a subarray that are in doubt, by their places. */
public final class Suspects {
  /** One that has been blamed in this many slices is no bystander of a greater fault. */
  private static final int SURE_BLAMES = 12;

  private final Map<Integer, Suspect> byPlace = new TreeMap<>();

  /** The telescopes that were triggering when one was last blamed. */
  BitSet members = new BitSet();

  /** Those whose own stamps have shown a jump since the doubts began. */
  BitSet jumped = new BitSet();

  /** Notes a doubt about groups of telescopes, each of which agrees within itself. */
  public void blame(List<BitSet> groups, Doubt doubt, BitSet active, long nowMillis) {
    for (BitSet group : groups) {
      members = (BitSet) active.clone();
      group.stream()
          .forEach(
              place ->
                  byPlace
                      .computeIfAbsent(place, key -> new Suspect(nowMillis))
                      .renew(doubt, group.nextSetBit(0), nowMillis));
    }
  }

  /** Notes that a slice of these telescopes has been proven. */
  public void proven(BitSet places) {
    byPlace.forEach((place, suspect) -> suspect.provenSince |= places.get(place));
  }

  /** Notes telescopes whose own stamps show that their clocks have just jumped. */
  public void jumped(BitSet places) {
    jumped.or(places);
  }

  /** Whether the triggers of a board whose clock is off may still be matched with the others'. */
  public boolean mayMatch(int place) {
    Suspect suspect = byPlace.get(place);
    return suspect == null || suspect.searchedMillis == 0 || suspect.hasOffset();
  }

  /** Forgets those that have long been in no doubt, once they have been examined. */
  void expire(long nowMillis) {
    forget(
        s ->
            nowMillis - s.lastMillis >= TimingProof.REACH_MILLIS
                && (!s.isConfirmed() || s.searchedMillis != 0));
    if (byPlace.isEmpty()) {
      jumped.clear();
    }
  }

  /** As a fault begins or ends, a weakly linked neighbour may be blamed for a slice or two. */
  void forgetBystanders() {
    int most =
        byPlace.values().stream().filter(Suspect::misfits).mapToInt(s -> s.blames).max().orElse(0);
    forget(
        s ->
            s.misfits() && s.searchedMillis == 0 && s.blames < SURE_BLAMES && 2 * s.blames <= most);
  }

  void forget(Predicate<Suspect> which) {
    byPlace.values().removeIf(which);
  }

  BitSet where(Predicate<Suspect> which) {
    BitSet places = new BitSet();
    byPlace.forEach((place, suspect) -> places.set(place, which.test(suspect)));
    return places;
  }

  List<BitSet> confirmedGroups() {
    Map<Integer, BitSet> groups = new TreeMap<>();
    where(Suspect::isConfirmed).stream()
        .forEach(place -> groups.computeIfAbsent(at(place).group, key -> new BitSet()).set(place));
    return new ArrayList<>(groups.values());
  }

  Suspect at(int place) {
    return Objects.requireNonNull(byPlace.get(place));
  }

  /** The one that speaks for a group. */
  Suspect first(BitSet group) {
    return at(group.nextSetBit(0));
  }

  void write(VarintWriter out) {
    Fields.putBits(out, members);
    Fields.putBits(out, jumped);
    out.put(byPlace.size());
    byPlace.forEach((place, suspect) -> suspect.write(out.put(place)));
  }

  void read(VarintReader in) {
    members = Fields.bits(in);
    jumped = Fields.bits(in);
    for (int count = in.nextInt(); count > 0; count--) {
      byPlace.put(in.nextInt(), Suspect.read(in));
    }
  }
}
