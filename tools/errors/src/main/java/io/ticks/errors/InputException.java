package io.ticks.errors;

/** Wrong usage or input: exit status 2. The message names the thing, the cause and the remedy. */
public final class InputException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  public InputException(String message) {
    super(message);
  }

  /** For a cause whose own message is already fit for the user. */
  public InputException(Exception cause) {
    super(cause.getMessage(), cause);
  }

  public InputException(String message, Throwable cause) {
    super(message, cause);
  }
}
