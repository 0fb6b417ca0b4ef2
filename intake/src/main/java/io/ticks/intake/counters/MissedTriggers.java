package io.ticks.intake.counters;

/**
 * How many triggers a board counted while nothing was heard of it. Its counters wrap at 2^32, which
 * takes 40 hours at 30 kHz. The bunch counter runs 24 times slower, and so tells how often they
 * did.
 */
public record MissedTriggers(long triggers, Accuracy accuracy) {
  /** How the number relates to the true one. The difference is a multiple of 2^32. */
  public enum Accuracy {
    EXACT,
    AT_MOST,
    AT_LEAST
  }

  private static final long WRAP = 1L << 32;

  /** No board keeps up more than this. */
  private static final long MAX_SUSTAINED_HZ = 320_000;

  /** A bunch that is not full leaves after 10 ms. This leaves some margin. */
  private static final long MAX_TIMEOUTS_PER_SECOND = 110;

  private static final int FULL_BUNCH = 24;
  private static final int LARGEST_BUNCH = 25;

  /**
   * Counts the wraps in.
   *
   * @param counted how far the counters have moved, without whole wraps
   * @param seconds for how long the board may have been counting
   * @param bunches how far the bunch counter has moved, or a negative number if the offset is of a
   *     release that did not store it
   * @param oneRun whether all those bunches were of the run that counted
   */
  static MissedTriggers of(long counted, long seconds, long bunches, boolean oneRun) {
    long mostWraps = Math.max(0, seconds * MAX_SUSTAINED_HZ - counted) / WRAP;
    if (bunches < 0) {
      return new MissedTriggers(counted, mostWraps == 0 ? Accuracy.EXACT : Accuracy.AT_LEAST);
    }
    long fewestWraps = 0;
    if (bunches * LARGEST_BUNCH >= counted) {
      mostWraps = Math.min(mostWraps, (bunches * LARGEST_BUNCH - counted) / WRAP);
      long fewest = oneRun ? (bunches - seconds * MAX_TIMEOUTS_PER_SECOND) * FULL_BUNCH : 0;
      fewestWraps = (Math.max(0, fewest - counted) + WRAP - 1) / WRAP;
    }
    boolean exact = mostWraps == 0 || mostWraps == fewestWraps;
    return new MissedTriggers(
        counted + mostWraps * WRAP, exact ? Accuracy.EXACT : Accuracy.AT_MOST);
  }
}
