package io.ticks.engine.route;

/**
 * The layout of the packets that routers send to engines. This is a stored format: a version, then
 * entries that each begin with a tag. All numbers are {@link Varints}.
 */
public final class Packets {
  public static final int VERSION = 1;

  /**
   * Telescope, whether from batches, session, first sequence, end sequence, and packed rows as
   * bytes.
   */
  public static final int TRIGGERS = 1;

  /** Telescope, and a {@link Segment} as bytes. */
  public static final int PROGRESS = 2;

  /** Subarray, and a {@link PointingEntry} as bytes. */
  public static final int POINTING = 3;

  /** Router, number of routers, and a time at which its input held nothing that it has not sent. */
  public static final int INPUT_READ = 4;

  /** A time before which no more pointings were published. */
  public static final int POINTINGS_READ = 5;

  /** From an engine to the first: subarray, slice partition, and part of a round of drafts. */
  public static final int DRAFTS = 16;

  private Packets() {}

  public static void requireVersion(long version, String what) {
    if (version != VERSION) {
      throw new IllegalStateException(
          what
              + " has format "
              + version
              + ", and this release reads "
              + VERSION
              + "; run the release that wrote it, or a later one");
    }
  }
}
