package io.ticks.protocol;

/** A datagram that no board can have sent. The message gives the reason. */
public final class MalformedBunchException extends Exception {
  private static final long serialVersionUID = 1L;

  MalformedBunchException(String reason) {
    // No stack trace: a flood of rubbish must stay cheap.
    super(reason, null, false, false);
  }
}
