package io.ticks.archive.model;

/** The topics hold nothing of an observation, and never will. The message says why. */
public final class NothingStoredException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  public NothingStoredException(String message) {
    super(message);
  }
}
