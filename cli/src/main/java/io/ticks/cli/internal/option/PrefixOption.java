package io.ticks.cli.internal.option;

import io.ticks.errors.InputException;
import io.ticks.schemas.Topics;
import picocli.CommandLine.Option;

/** {@code --topic-prefix}. */
public final class PrefixOption {
  @Option(
      names = "--topic-prefix",
      paramLabel = "PREFIX",
      description = "What the topics' names begin with. Default: ticks.")
  private String prefix = Topics.DEFAULT_PREFIX;

  public Topics topics() {
    try {
      return new Topics(prefix);
    } catch (IllegalArgumentException e) {
      throw new InputException(e);
    }
  }
}
