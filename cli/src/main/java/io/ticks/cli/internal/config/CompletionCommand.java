package io.ticks.cli.internal.config;

import picocli.AutoComplete;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

/** {@code ticks completion}. */
@Command(
    name = "completion",
    description = {
      "Print the script with which bash or zsh completes commands and options.",
      "Put 'source <(ticks completion)' in the shell's start-up file."
    })
public final class CompletionCommand implements Runnable {
  @Spec private CommandSpec spec;

  @Override
  public void run() {
    spec.commandLine().getOut().print(AutoComplete.bash("ticks", spec.root().commandLine()));
  }
}
