package io.ticks.engine.route;

/**
 * The layout of the packets that routers send to engines. This is a stored format: a version, then
 * entries that each begin with a tag. All numbers are varints.
 */
public final class Packets {
  public static final int VERSION = 2;

  /** Telescope, and {@link RoutedTriggers}. */
  public static final int TRIGGERS = 1;

  /** Telescope, and a {@link RoutedProgress} as bytes; in format 1, a {@link Segment}. */
  public static final int PROGRESS = 2;

  /** Subarray, and a {@link PointingEntry} as bytes. */
  public static final int POINTING = 3;

  /** Router, number of routers, and a time at which its input held nothing that it has not sent. */
  public static final int INPUT_READ = 4;

  /** A time before which no more pointings or observations were published. */
  public static final int POINTINGS_READ = 5;

  /** An {@link ObservationEntry} as bytes. */
  public static final int OBSERVATION = 6;

  /** From an engine to the first: subarray, slice partition, and part of a round of drafts. */
  public static final int DRAFTS = 16;

  private Packets() {}

  /** Returns the version, if this release reads it. */
  public static int requireVersion(long version, String what) {
    if (version < 1 || version > VERSION) {
      throw new IllegalStateException(
          what
              + " has format "
              + version
              + ", and this release reads up to "
              + VERSION
              + "; run the release that wrote it, or a later one");
    }
    return (int) version;
  }
}
