package io.ticks.engine.model;

/** An input record that makes no sense, or is about a telescope that the array lacks. */
public final class UnusableRecordException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  public UnusableRecordException(String reason) {
    // No stack trace: a whole topic of them must stay cheap.
    super(reason, null, false, false);
  }

  public static void require(boolean condition, String otherwise) {
    if (!condition) {
      throw new UnusableRecordException(otherwise);
    }
  }
}
