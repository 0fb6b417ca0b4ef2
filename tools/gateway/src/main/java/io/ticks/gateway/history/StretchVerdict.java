package io.ticks.gateway.history;

import io.ticks.protocol.internal.swat.SwatTrigger;
import java.util.Arrays;

/** A verdict, with no object for each trigger that it lists. */
public final class StretchVerdict {
  /** The place of a trigger that is not listed. */
  public static final int UNLISTED = -1;

  private static final int PLACE_BITS = 29;
  private static final int TYPE_BITS = 2;
  private static final int COUNTER_SHIFT = PLACE_BITS + TYPE_BITS;

  private final long startNanos;
  private final long endNanos;
  private final boolean keepAll;
  private final int firstCounter;
  private final int judged;
  private final long obsId;
  private final long[] keys;
  private final long[] eventIds;

  /**
   * @param keys a {@link #key} for each listed trigger, in any order
   * @param eventIds in the order of the verdict's list
   */
  StretchVerdict(
      long startNanos,
      long endNanos,
      boolean keepAll,
      int firstCounter,
      int judged,
      long obsId,
      long[] keys,
      long[] eventIds) {
    this.startNanos = startNanos;
    this.endNanos = endNanos;
    this.keepAll = keepAll;
    this.firstCounter = firstCounter;
    this.judged = judged;
    this.obsId = obsId;
    this.keys = keys;
    this.eventIds = eventIds;
    Arrays.sort(keys);
  }

  /** A listed trigger's counter, its position in the list, and its type in SWAT's terms. */
  static long key(int counter, int position, int type) {
    return Integer.toUnsignedLong(counter) << COUNTER_SHIFT | (long) position << TYPE_BITS | type;
  }

  long startNanos() {
    return startNanos;
  }

  long endNanos() {
    return endNanos;
  }

  int listed() {
    return keys.length;
  }

  /** How many triggers the camera keeps. */
  int kept() {
    return keepAll ? Math.max(judged, listed()) : listed();
  }

  public boolean keepsAll() {
    return keepAll;
  }

  public long obsId() {
    return obsId;
  }

  /** Whether a trigger in the stretch may be dropped if it is not listed. */
  public boolean hasJudged(int counter) {
    return !keepAll && Integer.toUnsignedLong(counter - firstCounter) < judged;
  }

  /** Where the trigger is listed, or {@link #UNLISTED}. */
  public int placeOf(int counter) {
    int found = Arrays.binarySearch(keys, key(counter, 0, 0));
    int place = found >= 0 ? found : ~found;
    return place < keys.length && (int) (keys[place] >>> COUNTER_SHIFT) == counter
        ? place
        : UNLISTED;
  }

  public long eventId(int place) {
    return eventIds[(int) (keys[place] >>> TYPE_BITS) & ((1 << PLACE_BITS) - 1)];
  }

  public int type(int place) {
    return place == UNLISTED
        ? SwatTrigger.SHOWER_CANDIDATE
        : (int) keys[place] & ((1 << TYPE_BITS) - 1);
  }
}
