package io.ticks.array;

/** A file that cannot be used. The message is one line: file, line, cause and remedy. */
public final class InvalidFileException extends Exception {
  private static final long serialVersionUID = 1L;

  private final long line;

  /** A fault of the file as a whole. */
  public InvalidFileException(String file, String cause, String remedy) {
    this(file, 0, cause, remedy);
  }

  /** A fault of one line, counted from 1. */
  public InvalidFileException(String file, long line, String cause, String remedy) {
    super(file + (line > 0 ? " line " + line : "") + ": " + cause + "; " + remedy + ".");
    this.line = line;
  }

  /** The line at fault, counted from 1, or 0 if it is the file as a whole. */
  public long line() {
    return line;
  }
}
