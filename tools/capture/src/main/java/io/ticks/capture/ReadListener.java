package io.ticks.capture;

/** Hears how the reading of a file goes. */
public interface ReadListener {
  /** Shows nothing. */
  ReadListener SILENT = line -> {};

  /** A line that the user should see. */
  void say(String line);

  /**
   * Called for every record, with the share that has been read: 0 to 1, and always 0 for a pipe.
   */
  default void progress(double fraction) {}

  /** A pass over the file has ended, well or not. */
  default void passEnded() {}
}
