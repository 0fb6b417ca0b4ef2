package io.ticks.gateway.swat;

import io.ticks.gateway.history.TriggerHistory;

/**
 * The id that a camera has for a trigger of which it has sent no record. It is the board's read-out
 * counter, unless the camera's other records show that it counts by itself.
 */
final class CameraIds {
  private final TriggerHistory triggers;
  private boolean learnt;
  private boolean ownCount;
  private long idOfRowZero;

  CameraIds(TriggerHistory triggers) {
    this.triggers = triggers;
  }

  void learn(long row, long id) {
    learnt = true;
    ownCount = id != Integer.toUnsignedLong(triggers.counter(row));
    idOfRowZero = id - row;
  }

  boolean isLearnt() {
    return learnt;
  }

  long of(long row) {
    return ownCount ? idOfRowZero + row : Integer.toUnsignedLong(triggers.counter(row));
  }

  boolean isOwnCount() {
    return ownCount;
  }
}
