package io.ticks.cli.internal.offline;

import io.ticks.capture.ReadListener;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;

/** Shows on a terminal how much of a file has been read. */
final class ProgressBar implements ReadListener {
  private static final int WIDTH = 40;
  private static final long REDRAW_NANOS = 200_000_000;
  private static final int FILE_TYPE_BITS = 0xF000;
  private static final int CHARACTER_DEVICE = 0x2000;

  private final PrintWriter err;
  private boolean wanted = isTerminal(2);
  private long drawnNanos = System.nanoTime();
  private boolean drawn;

  /** A bar on standard error, if that is a terminal. */
  ProgressBar(PrintWriter err) {
    this.err = err;
  }

  /** Says that results are printed from now on. On the same screen they would break the bar. */
  void resultsFollow() {
    wanted &= !isTerminal(1);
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

  @Override
  public void progress(double fraction) {
    if (wanted && System.nanoTime() - drawnNanos > REDRAW_NANOS && fraction > 0) {
      drawnNanos = System.nanoTime();
      drawn = true;
      int filled = (int) (fraction * WIDTH);
      err.printf(
          "\r[%s%s] %3.0f%%", "#".repeat(filled), " ".repeat(WIDTH - filled), fraction * 100);
      err.flush();
    }
  }

  @Override
  public void say(String message) {
    passEnded();
    err.println("ticks: " + message);
  }

  /** Wipes the bar, so that a message can take its line. */
  @Override
  public void passEnded() {
    if (drawn) {
      err.print("\r" + " ".repeat(WIDTH + 7) + "\r");
      err.flush();
      drawn = false;
    }
  }
}
