package io.ticks.intake.state;

import io.ticks.protocol.Bunch;

/** What can change a board's state. */
enum BoardEvent {
  /** A tailer has its running bit clear. */
  NOT_RUNNING,
  /** A tailer says that the board is running, with valid time. */
  LOCKED,
  /** A tailer says that the board is running, with no valid time. */
  NO_LOCK,
  /** No datagram has come from the board for a second. */
  QUIET_SECOND,
  /** A second has passed since any board was first heard. */
  OTHERS_HEARD;

  /** What a datagram's tailer says. */
  static BoardEvent of(Bunch bunch) {
    return !bunch.running() ? NOT_RUNNING : bunch.tailerTimeValid() ? LOCKED : NO_LOCK;
  }
}
