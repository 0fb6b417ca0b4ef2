package io.ticks.array;

/** A file that cannot be used. The message is one line: file, line, cause and remedy. */
public final class InvalidFileException extends Exception {
  private static final long serialVersionUID = 1L;

  /** A fault of the file as a whole. */
  public InvalidFileException(String file, String cause, String remedy) {
    this(file, 0, cause, remedy);
  }

  /** A fault of one line, counted from 1. */
  public InvalidFileException(String file, long line, String cause, String remedy) {
    super(file + (line > 0 ? " line " + line : "") + ": " + cause + "; " + remedy + ".");
  }
}
