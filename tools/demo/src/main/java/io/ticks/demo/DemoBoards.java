package io.ticks.demo;

import io.ticks.array.InvalidFileException;
import io.ticks.array.Telescope;
import io.ticks.array.TelescopeArray;
import io.ticks.schemas.Verdict;
import io.ticks.stack.Ports;
import java.io.Closeable;
import java.io.IOException;
import java.net.Inet4Address;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** What sends the demo's datagrams, and knows what should come of them. */
public interface DemoBoards extends Closeable {
  /** The boards as the connector will hear them. */
  TelescopeArray array();

  /**
   * Starts to send, on another thread.
   *
   * @return the array file that it has left in {@code directory}, if the boards take commands
   */
  Optional<Path> start(Path directory) throws IOException;

  /** A time at or just before the first stamp, if the boards start at this TAI of the host's. */
  long firstStampNanos(long hostNanos);

  /** The last stamp, or 0 if there was none. It is known once {@link #finish} has returned. */
  long lastStampNanos();

  /** Whether the last trigger has been sent. */
  boolean finished();

  /** Ends the triggers, if they have not ended, and says what was sent. */
  RecordDigest finish() throws IOException, InvalidFileException, InterruptedException;

  /** Coincidences from this time on cannot be foretold, because a clock has stepped. */
  default long comparedUntilNanos() {
    return Long.MAX_VALUE;
  }

  /** Gives verdicts to the boards' cameras, if they have any. */
  default void apply(List<Verdict> verdicts) {}

  /** Whether a camera still waits for the verdict on its last trigger. */
  default boolean awaitsVerdicts() {
    return false;
  }

  /** What the cameras have dropped, if it is known which triggers were showers. */
  default Optional<CameraTally> cameras() {
    return Optional.empty();
  }

  /** Telescopes on a 100 m grid, with their boards on loopback. */
  static TelescopeArray grid(int count) {
    double spacingMetres = 100;
    Inet4Address loopback = Ports.loopback();
    int side = (int) Math.ceil(Math.sqrt(count));
    List<Telescope> grid = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      int row = i / side;
      int column = i % side;
      grid.add(
          Telescope.of(i + 1, loopback, Ports.free())
              .withName("MST-" + (i + 1), "MST")
              .withPosition(-row * spacingMetres, -column * spacingMetres, 0));
    }
    return new TelescopeArray(grid);
  }

  /** Gives each board a port of its own on 127.0.0.1, the only loopback address of some systems. */
  static TelescopeArray onLoopback(TelescopeArray array) {
    Inet4Address loopback = Ports.loopback();
    return new TelescopeArray(
        array.telescopes().stream().map(board -> board.withBoard(loopback, Ports.free())).toList());
  }
}
