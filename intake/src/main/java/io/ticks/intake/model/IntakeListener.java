package io.ticks.intake.model;

import io.ticks.schemas.Incident;
import io.ticks.schemas.Progress;
import io.ticks.schemas.Status;
import org.jspecify.annotations.Nullable;

/** Receives all that an intake has to publish, in the order in which to publish it. */
public interface IntakeListener {
  /**
   * A board's next triggers, perhaps none, and the progress record that closes them.
   *
   * @param triggers valid only during the call
   * @param position where to resume once this and all before it is published, if that has moved
   */
  void segment(Progress progress, TriggerColumns triggers, @Nullable BoardPosition position);

  void incident(Incident incident);

  void status(Status status);

  /**
   * A datagram from the board of this index was refused. The bytes are valid only during the call.
   */
  void refused(int board, String reason, byte[] datagram, int offset, int length);
}
