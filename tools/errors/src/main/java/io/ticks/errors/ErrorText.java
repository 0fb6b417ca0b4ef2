package io.ticks.errors;

import java.nio.file.AccessDeniedException;
import java.nio.file.NoSuchFileException;
import java.util.ArrayList;
import java.util.List;

/** Failures as text for the user. */
public final class ErrorText {
  private static final int MAX_CAUSES = 8;

  private ErrorText() {}

  /** One line that says what went wrong, with the causes that add something. */
  public static String describe(Throwable e) {
    if (e instanceof NoSuchFileException missing) {
      return oneLine(missing.getFile() + ": no such file; check the path.");
    }
    if (e instanceof AccessDeniedException denied) {
      return oneLine(denied.getFile() + ": permission denied.");
    }
    if (e instanceof InputException || e instanceof FailureException) {
      return oneLine(String.valueOf(e.getMessage()));
    }
    List<String> parts = new ArrayList<>();
    Throwable cause = e;
    for (int depth = 0; cause != null && depth < MAX_CAUSES; depth++) {
      String message = cause.getMessage();
      String part = message == null ? cause.getClass().getSimpleName() : message;
      boolean onlyWraps = part.equals(String.valueOf(cause.getCause()));
      if (!onlyWraps && parts.stream().noneMatch(earlier -> earlier.contains(part))) {
        parts.add(part);
      }
      cause = cause.getCause();
    }
    return oneLine(String.join(": ", parts));
  }

  /** The text with no line breaks, and nothing that could steer a terminal. */
  public static String oneLine(String text) {
    return text.strip().replaceAll("\\s*\\R\\s*", " ").replaceAll("\\p{Cc}", "?");
  }
}
