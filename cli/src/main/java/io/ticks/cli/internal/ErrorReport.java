package io.ticks.cli.internal;

import io.ticks.array.InvalidFileException;
import io.ticks.errors.ErrorText;
import io.ticks.errors.InputException;
import java.io.PrintWriter;
import java.nio.file.AccessDeniedException;
import java.nio.file.NoSuchFileException;
import java.util.Locale;
import java.util.regex.Pattern;
import org.apache.kafka.common.config.ConfigException;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.UnmatchedArgumentException;

/** Turns whatever ends a command into one line on standard error and an exit status. */
public final class ErrorReport {

  /** How picocli lists an enum's constants, which users write in lower case. */
  private static final Pattern CHOICES = Pattern.compile("\\[([A-Z_, ]+)] \\(case-insensitive\\)");

  private ErrorReport() {}

  /** Reports arguments that could not be parsed. */
  public static int reportUsage(ParameterException e, PrintWriter err) {
    if (e.getCommandLine().getParseResult() != null
        && e.getCommandLine().getParseResult().originalArgs().isEmpty()) {
      e.getCommandLine().usage(err);
      return ExitCode.USAGE;
    }
    String remedy = "see '" + e.getCommandLine().getCommandSpec().qualifiedName() + " --help'.";
    if (e instanceof UnmatchedArgumentException unmatched
        && !unmatched.getSuggestions().isEmpty()) {
      remedy = "did you mean " + unmatched.getSuggestions().get(0) + "?";
    }
    String problem =
        CHOICES
            .matcher(ErrorText.oneLine(String.valueOf(e.getMessage())))
            .replaceAll(choices -> choices.group(1).toLowerCase(Locale.ROOT));
    err.println("ticks: " + problem.replaceAll("\\.$", "") + "; " + remedy);
    return ExitCode.USAGE;
  }

  /** Reports what a command threw. With TICKS_DEBUG set, the stack trace follows. */
  public static int report(Throwable e, PrintWriter err) {
    if (e instanceof StandardOutput.WriteException write && write.readerLeft()) {
      return ExitCode.OK;
    }
    err.println("ticks: " + ErrorText.describe(e));
    if (System.getenv("TICKS_DEBUG") != null) {
      e.printStackTrace(err);
    }
    return isBadInput(e) ? ExitCode.USAGE : ExitCode.SOFTWARE;
  }

  private static boolean isBadInput(Throwable e) {
    return e instanceof InputException
        || e instanceof InvalidFileException
        || e instanceof ConfigException
        || e instanceof NoSuchFileException
        || e instanceof AccessDeniedException;
  }
}
