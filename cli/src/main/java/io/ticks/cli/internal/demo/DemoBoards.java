package io.ticks.cli.internal.demo;

import io.ticks.array.InvalidFileException;
import io.ticks.array.TelescopeArray;
import io.ticks.cli.internal.stack.Ports;
import java.io.Closeable;
import java.io.IOException;
import java.net.Inet4Address;
import java.nio.file.Path;

/** What sends the demo's datagrams, and knows what should come of them. */
interface DemoBoards extends Closeable {
  /** The boards as the connector will hear them. */
  TelescopeArray array();

  /**
   * Starts to send, on another thread.
   *
   * @param directory where it may leave files for the user
   */
  void start(Path directory) throws IOException;

  /** Whether the last trigger has been sent. */
  boolean finished();

  /** Ends the triggers, if they have not ended, and says what was sent. */
  Tally finish() throws IOException, InvalidFileException, InterruptedException;

  /** Gives each board a port of its own on 127.0.0.1, the only loopback address of some systems. */
  static TelescopeArray onLoopback(TelescopeArray array) {
    Inet4Address loopback = Ports.loopback();
    return new TelescopeArray(
        array.telescopes().stream().map(board -> board.withBoard(loopback, Ports.free())).toList());
  }
}
