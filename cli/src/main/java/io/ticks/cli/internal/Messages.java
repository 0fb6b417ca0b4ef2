package io.ticks.cli.internal;

import java.util.function.Consumer;
import picocli.CommandLine.Model.CommandSpec;

/** The lines that a command says beside its results. */
public final class Messages {
  private Messages() {}

  /** Prints each line on standard error, under the program's name. */
  public static Consumer<String> of(CommandSpec command) {
    return line -> command.commandLine().getErr().println("ticks: " + line);
  }
}
