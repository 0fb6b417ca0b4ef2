package io.ticks.cli.internal.offline;

import io.ticks.array.internal.InputFile;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;

/** Shows on a terminal how much of a file has been read. */
final class ProgressBar implements AutoCloseable {
  private static final int WIDTH = 40;
  private static final long REDRAW_NANOS = 200_000_000;
  private static final int FILE_TYPE_BITS = 0xF000;
  private static final int CHARACTER_DEVICE = 0x2000;

  private final InputFile file;
  private final PrintWriter err;
  private final boolean wanted;
  private long drawnNanos = System.nanoTime();
  private boolean drawn;

  /**
   * A bar on standard error, if that is a terminal.
   *
   * @param printsMeanwhile whether results are printed during the reading, and would break the bar
   */
  ProgressBar(InputFile file, PrintWriter err, boolean printsMeanwhile) {
    this.file = file;
    this.err = err;
    wanted = isTerminal(2) && !(printsMeanwhile && isTerminal(1));
  }

  /** System.console() will not do: it is null as soon as the results go to a file. */
  private static boolean isTerminal(int descriptor) {
    Path stream = Path.of("/dev/fd/" + descriptor);
    try {
      return Files.getAttribute(stream, "unix:mode") instanceof Integer mode
          && (mode & FILE_TYPE_BITS) == CHARACTER_DEVICE
          && !Files.isSameFile(stream, Path.of("/dev/null"));
    } catch (IOException | UnsupportedOperationException e) {
      return false;
    }
  }

  /** Cheap enough to call for every record. */
  void update() {
    if (wanted && System.nanoTime() - drawnNanos > REDRAW_NANOS && file.fractionRead() > 0) {
      drawnNanos = System.nanoTime();
      drawn = true;
      int filled = (int) (file.fractionRead() * WIDTH);
      err.printf(
          "\r[%s%s] %3.0f%%",
          "#".repeat(filled), " ".repeat(WIDTH - filled), file.fractionRead() * 100);
      err.flush();
    }
  }

  /** Prints a message in the bar's place. */
  void say(String message) {
    wipe();
    err.println("ticks: " + message);
  }

  /** Wipes the bar, so that a message can take its line. */
  void wipe() {
    if (drawn) {
      err.print("\r" + " ".repeat(WIDTH + 7) + "\r");
      err.flush();
      drawn = false;
    }
  }

  @Override
  public void close() {
    wipe();
  }
}
