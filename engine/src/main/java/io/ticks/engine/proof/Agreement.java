package io.ticks.engine.proof;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;

/** Finds which telescopes the meetings of the current round connect. */
final class Agreement {
  /** Chance joins two groups in one try of 100, and must do it in two rounds running to do harm. */
  private static final double SURPRISE = 3.5;

  private static final int NONE = -1;
  private static final int SEVERAL = -2;

  private Agreement() {}

  /** {@code watches} are the telescopes' own, by their places. */
  static Groups among(BitSet active, List<Pair> pairs, List<MeetingWatch> watches) {
    Groups groups = new Groups(active, watches.size());
    List<Pair> links = pairs.stream().filter(Pair::isLink).toList();
    boolean joined = true;
    while (joined && !groups.isWhole()) {
      joined = join(groups, links, watches);
    }
    return groups;
  }

  /** Joins the groups that have met more often than chance explains. */
  private static boolean join(Groups groups, List<Pair> links, List<MeetingWatch> watches) {
    List<Pair> between =
        links.stream().filter(link -> groups.of(link.first) != groups.of(link.second)).toList();
    int[] tries = new int[watches.size()];
    for (Pair link : between) {
      tries[groups.of(link.first)]++;
      tries[groups.of(link.second)]++;
    }
    boolean joined = false;
    for (Pair link : between) {
      int one = groups.of(link.first);
      int other = groups.of(link.second);
      // A group has a try with each of its links, and must not succeed by their number.
      if (one != other
          && agree(
              link.watch.roundMeetings, link.roundChance, Math.min(tries[one], tries[other]))) {
        groups.join(one, other);
        joined = true;
      }
    }
    return joined || joinSingles(groups, between, watches);
  }

  /** A far telescope's few meetings are spread over its links, so they count together. */
  private static boolean joinSingles(
      Groups groups, List<Pair> between, List<MeetingWatch> watches) {
    double[] chance = new double[watches.size()];
    int[] partners = new int[watches.size()];
    Arrays.fill(partners, NONE);
    for (Pair link : between) {
      for (int[] ends : new int[][] {{link.first, link.second}, {link.second, link.first}}) {
        chance[ends[0]] += link.roundChance;
        if (link.watch.roundMeetings > 0) {
          int group = groups.of(ends[1]);
          partners[ends[0]] =
              partners[ends[0]] == NONE || partners[ends[0]] == group ? group : SEVERAL;
        }
      }
    }
    boolean joined = false;
    for (int place = 0; place < watches.size(); place++) {
      if (partners[place] >= 0
          && groups.isSingle(place)
          && agree(watches.get(place).roundMeetings, chance[place], 1)) {
        groups.join(place, partners[place]);
        joined = true;
      }
    }
    return joined;
  }

  private static boolean agree(double meetings, double chance, int tries) {
    return meetings > 1.5 * chance
        && Chance.surprise(meetings, chance) >= SURPRISE + StrictMath.log(tries);
  }
}
