package io.ticks.engine.proof;

import io.ticks.engine.state.Fields;
import io.ticks.schemas.internal.binary.VarintReader;
import io.ticks.schemas.internal.binary.VarintWriter;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Some slices that showers speak against.
 *
 * @param groups the telescopes in doubt, in groups that agree within themselves
 */
public record Objection(long from, long until, List<BitSet> groups, Doubt doubt) {
  /** What the pairs and telescopes have against the slice that was just counted, if anything. */
  static @Nullable Objection of(
      long index, BitSet active, List<Pair> present, List<MeetingWatch> watches) {
    long since = index;
    BitSet lonely = new BitSet();
    for (int place = 0; place < watches.size(); place++) {
      if (watches.get(place).objects()) {
        lonely.set(place);
        since = Math.min(since, watches.get(place).sinceSlice());
      }
    }
    List<Pair> against = present.stream().filter(Pair::objects).toList();
    if (against.isEmpty() && lonely.isEmpty()) {
      return null;
    }
    Doubt doubt = Doubt.APART;
    for (Pair pair : against) {
      since = Math.min(since, pair.sinceSlice());
      doubt = doubt == Doubt.OFF_CENTRE || pair.doubt() == Doubt.APART ? doubt : pair.doubt();
    }
    // The meeting from which the odds rose may have been one of chance, just after the fault began.
    return new Objection(
        since - 1,
        index,
        against.isEmpty()
            ? Groups.singles(lonely)
            : blame(active, present, against, watches.size()),
        doubt);
  }

  /** Sorts the telescopes into groups within which no pair objects, and blames the smaller ones. */
  private static List<BitSet> blame(
      BitSet active, List<Pair> present, List<Pair> against, int boards) {
    List<Map.Entry<Pair, Double>> links = new ArrayList<>();
    present.stream()
        .filter(pair -> pair.isLink() && !pair.objects())
        .forEach(link -> links.add(Map.entry(link, link.watch.trust())));
    // A weak link may just not have noticed yet, so those that are meeting are believed first.
    links.sort(Map.Entry.comparingByValue(Comparator.reverseOrder()));
    Groups groups = new Groups(active, boards);
    for (Map.Entry<Pair, Double> link : links) {
      int one = groups.of(link.getKey().first);
      int other = groups.of(link.getKey().second);
      if (one != other && against.stream().noneMatch(pair -> spans(groups, pair, one, other))) {
        groups.join(one, other);
      }
    }
    return groups.outsideLargest().stream()
        .filter(
            group ->
                against.stream().anyMatch(pair -> group.get(pair.first) || group.get(pair.second)))
        .toList();
  }

  private static boolean spans(Groups groups, Pair pair, int one, int other) {
    int first = groups.of(pair.first);
    int second = groups.of(pair.second);
    return (first == one && second == other) || (first == other && second == one);
  }

  boolean holds(long index) {
    return index >= from && index <= until;
  }

  void write(VarintWriter out) {
    Fields.putList(out.put(from).put(until), groups, (group, to) -> Fields.putBits(to, group));
    out.putText(doubt.name());
  }

  static Objection read(VarintReader in) {
    return new Objection(
        in.next(), in.next(), Fields.list(in, Fields::bits), Doubt.valueOf(in.nextText()));
  }
}
