package io.ticks.cli;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.Arrays;

/** One run of the command in this JVM. */
public record CommandResult(int status, String out, String err) {
  /** Runs it, with each argument as its {@code toString()}. */
  public static CommandResult ticks(Object... args) {
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    String[] words = Arrays.stream(args).map(String::valueOf).toArray(String[]::new);
    int status = Ticks.run(new PrintWriter(out, true), new PrintWriter(err, true), words);
    return new CommandResult(status, out.toString(), err.toString());
  }
}
