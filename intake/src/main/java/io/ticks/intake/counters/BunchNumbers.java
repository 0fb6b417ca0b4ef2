package io.ticks.intake.counters;

/** What a run's bunch counter shows: which bunches have been seen, and whether one is missing. */
final class BunchNumbers {
  static final long UNKNOWN = -1;

  private static final int REMEMBERED = 4096;

  private final HeartbeatNumbering heartbeats;
  private final long[] fingerprints = new long[REMEMBERED];
  private final int[] fingerprinted = new int[REMEMBERED];

  /** The newest number from before this run was followed. */
  private final long inherited;

  private long last = UNKNOWN;
  private long lastWithTriggers = UNKNOWN;

  /** How many numbers up to the last have been followed, as far as they are remembered. */
  private long followed;

  BunchNumbers(HeartbeatNumbering heartbeats, long inherited) {
    this.heartbeats = heartbeats;
    this.inherited = inherited;
  }

  /** Whether no bunch with triggers is missing before this datagram. */
  boolean adjoins(CheckedBunch bunch) {
    int step = bunch.isHeartbeat() ? 0 : 1;
    return (lastWithTriggers != UNKNOWN && bunch.number() == (int) lastWithTriggers + step)
        || (heartbeats.advances() && last != UNKNOWN && sinceLast(bunch) == 1);
  }

  /** A cheap test, false only if {@link #adjoins} is false for a bunch of this number. */
  boolean mayAdjoin(int number) {
    return number == (int) lastWithTriggers + 1 || number == (int) last + 1;
  }

  /** Whether a datagram before this one has not come, which may have been a heartbeat. */
  boolean skipsOne(CheckedBunch bunch) {
    return last != UNKNOWN
        && sinceLast(bunch) > (bunch.isHeartbeat() && heartbeats.repeats() ? 0 : 1);
  }

  /** Whether the datagram's number is not behind, as far as is known. */
  boolean goOnTo(CheckedBunch bunch) {
    return last == UNKNOWN || sinceLast(bunch) >= (bunch.isHeartbeat() ? 0 : 1);
  }

  /** Whether the run has gone past this bunch's number without seeing a bunch of that number. */
  boolean passedOver(CheckedBunch bunch) {
    int behind = -sinceLast(bunch);
    return behind >= 0 && behind < followed && !numberIsTaken(bunch);
  }

  /** Whether the run has followed the bunch counter beyond this datagram. */
  boolean isOvertaken(CheckedBunch bunch) {
    int behind = -sinceLast(bunch);
    return behind > 0 && behind <= followed;
  }

  boolean numberIsTaken(CheckedBunch bunch) {
    return fingerprints[slot(bunch)] != 0 && fingerprinted[slot(bunch)] == bunch.number();
  }

  boolean isAfterLastWithTriggers(CheckedBunch bunch) {
    return bunch.number() - (int) lastWithTriggers > 0;
  }

  void advance(CheckedBunch bunch) {
    int step = last == UNKNOWN ? 0 : sinceLast(bunch);
    if (last == UNKNOWN || step > 0 || !bunch.isHeartbeat() || bunch.isStandby()) {
      followed = step < 0 || step > REMEMBERED ? 0 : Math.min(REMEMBERED, followed + step);
      last = bunch.fields().bunchCounter();
    }
    if (!bunch.isHeartbeat()) {
      lastWithTriggers = last;
      remember(bunch);
    }
  }

  void remember(CheckedBunch bunch) {
    fingerprints[slot(bunch)] = fingerprint(bunch);
    fingerprinted[slot(bunch)] = bunch.number();
  }

  boolean hasSeen(CheckedBunch bunch) {
    return !bunch.isHeartbeat() && fingerprints[slot(bunch)] == fingerprint(bunch);
  }

  /** The newest number that is known, in this session or an earlier one. */
  long newest() {
    return last == UNKNOWN ? inherited : last;
  }

  private int sinceLast(CheckedBunch bunch) {
    return bunch.number() - (int) last;
  }

  private static int slot(CheckedBunch bunch) {
    return bunch.number() & (REMEMBERED - 1);
  }

  private static long fingerprint(CheckedBunch bunch) {
    long hash = (long) bunch.number() << 32 | Integer.toUnsignedLong(bunch.placeAfter());
    hash =
        hash * 0x9E37_79B9_7F4A_7C15L
            + (bunch.fields().tailerTaiSeconds() << 32 | bunch.fields().nanoseconds(0));
    return (hash * 0x9E37_79B9_7F4A_7C15L + bunch.size()) | Long.MIN_VALUE;
  }
}
