package io.ticks.gateway.swat;

/** A connection is not served, or not any longer. The message says why. */
final class RefusedException extends Exception {
  private static final long serialVersionUID = 1L;

  RefusedException(String cause) {
    super(cause);
  }
}
