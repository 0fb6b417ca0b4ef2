package io.ticks.cli.internal.option;

import picocli.CommandLine.Option;

/** Lets a user declare that the cameras send something else than a type in the SPI word. */
public final class TriggerTypesOption {
  @Option(
      names = "--no-trigger-types",
      description = "The SPI word is no trigger type, as on a bench that sends a counter in it.")
  private boolean none;

  public boolean triggerTypes() {
    return !none;
  }
}
