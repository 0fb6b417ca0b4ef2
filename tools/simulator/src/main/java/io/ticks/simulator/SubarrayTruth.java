package io.ticks.simulator;

import io.ticks.array.Telescope;
import io.ticks.simulator.model.SentTrigger;
import io.ticks.simulator.model.TrueCoincidence;
import io.ticks.simulator.model.TruthRule;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The coincidence rule in its plainest form: sort one subarray's triggers, then scan them. */
final class SubarrayTruth {
  // A key is the time since the origin, then the telescope's rank, so keys sort as the rule does.
  private static final int RANK_BITS = 10;
  private static final int RANK_MASK = (1 << RANK_BITS) - 1;
  private static final long USED = Long.MIN_VALUE;
  private static final int LEAST_BATCH = 8192;

  private final List<Telescope> byRank;
  private final TruthRule rule;
  private final long originNanos;
  private final @Nullable Consumer<TrueCoincidence> listener;
  private final Map<Long, SentTrigger> triggers = new HashMap<>();
  private final int[] typeOfRank;
  private final int[] leastOfType;
  private final int[] seenOfType;
  private final long[] lastWindowOfRank;
  private long[] keys = new long[256];
  private int size;
  private int sortAt = LEAST_BATCH;
  private long window;
  private long coincidences;
  private long members;

  SubarrayTruth(
      List<Telescope> telescopes,
      TruthRule rule,
      long originNanos,
      @Nullable Consumer<TrueCoincidence> listener) {
    byRank = telescopes.stream().sorted(Comparator.comparingInt(Telescope::id)).toList();
    this.rule = rule;
    this.originNanos = originNanos;
    this.listener = listener;
    List<String> types = byRank.stream().map(Telescope::type).distinct().toList();
    typeOfRank = byRank.stream().mapToInt(telescope -> types.indexOf(telescope.type())).toArray();
    leastOfType = types.stream().mapToInt(t -> rule.minPerType().getOrDefault(t, 1)).toArray();
    seenOfType = new int[types.size()];
    lastWindowOfRank = new long[byRank.size()];
  }

  int rankOf(Telescope telescope) {
    return byRank.indexOf(telescope);
  }

  long coincidences() {
    return coincidences;
  }

  long members() {
    return members;
  }

  void add(int rank, long trueNanos, @Nullable SentTrigger trigger) {
    if (size == keys.length) {
      keys = Arrays.copyOf(keys, size * 2);
    }
    long key = (trueNanos - originNanos) << RANK_BITS | rank;
    keys[size++] = key;
    if (listener != null && trigger != null) {
      triggers.put(key, trigger);
    }
  }

  boolean isWorthSorting() {
    return size >= sortAt;
  }

  /** Decides every window that ends before this time. */
  void settle(long completeBeforeNanos) {
    Arrays.sort(keys, 0, size);
    int kept = 0;
    for (int i = 0; i < size; i++) {
      long key = keys[i];
      if (key == USED) {
        continue;
      }
      if (timeOf(key) + rule.windowNanos() < completeBeforeNanos) {
        open(i);
      } else {
        keys[kept++] = key;
      }
    }
    size = kept;
    sortAt = 2 * size + LEAST_BATCH;
  }

  private void open(int first) {
    long opening = keys[first];
    int end = countTelescopesByType(first, timeOf(opening) + rule.windowNanos());
    int telescopes = 0;
    for (int type = 0; type < seenOfType.length; type++) {
      telescopes += seenOfType[type] >= leastOfType[type] ? seenOfType[type] : 0;
    }
    if (counts(opening) && telescopes >= rule.minTelescopes()) {
      useUp(first, end);
    } else if (listener != null) {
      triggers.remove(opening);
    }
  }

  /** Returns the index after the window's last trigger. */
  private int countTelescopesByType(int first, long lastNanos) {
    Arrays.fill(seenOfType, 0);
    window++;
    int i = first;
    for (; i < size && (keys[i] == USED || timeOf(keys[i]) <= lastNanos); i++) {
      int rank = (int) keys[i] & RANK_MASK;
      if (keys[i] != USED && lastWindowOfRank[rank] != window) {
        lastWindowOfRank[rank] = window;
        seenOfType[typeOfRank[rank]]++;
      }
    }
    return i;
  }

  private void useUp(int first, int end) {
    long taiNanos = timeOf(keys[first]);
    List<SentTrigger> found = listener == null ? null : new ArrayList<>();
    for (int i = first; i < end; i++) {
      if (keys[i] != USED && counts(keys[i])) {
        if (found != null) {
          found.add(triggers.remove(keys[i]));
        }
        keys[i] = USED;
        members++;
      }
    }
    coincidences++;
    if (listener != null && found != null) {
      listener.accept(new TrueCoincidence(byRank.get(0).subarray(), taiNanos, found));
    }
  }

  private boolean counts(long key) {
    int type = typeOfRank[(int) key & RANK_MASK];
    return seenOfType[type] >= leastOfType[type];
  }

  private long timeOf(long key) {
    return originNanos + (key >> RANK_BITS);
  }
}
