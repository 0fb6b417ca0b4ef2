package io.ticks.cli.internal.option;

import io.ticks.cli.internal.print.Format;
import io.ticks.protocol.LeapSeconds;
import java.util.Set;
import picocli.CommandLine;
import picocli.CommandLine.IExecutionStrategy;
import picocli.CommandLine.ParseResult;

/**
 * Runs a command, after a warning if it converts between TAI and UTC by a table that has expired. A
 * new command is taken to convert.
 */
public record LeapTableWarning(LeapSeconds table, IExecutionStrategy next)
    implements IExecutionStrategy {
  /** Those of {@code board}'s actions that convert have a table of their own, and warn of that. */
  private static final Set<String> NEVER =
      Set.of("help", "board", "bridge", "calibrate", "connector-config", "replay");

  private static final Set<String> ONLY_IN_TABLES = Set.of("decode", "coincide");

  @Override
  public int execute(ParseResult parsed) {
    Integer helped = CommandLine.executeHelpRequest(parsed);
    if (helped != null) {
      return helped;
    }
    if (parsed.hasSubcommand() && converts(parsed.subcommand())) {
      LeapSecondsOption.warnIfExpired(table, parsed.commandSpec().commandLine().getErr());
    }
    return next.execute(parsed);
  }

  private static boolean converts(ParseResult command) {
    String name = command.commandSpec().name();
    return ONLY_IN_TABLES.contains(name)
        ? Format.TABLE.equals(command.commandSpec().findOption("--format").getValue())
        : !NEVER.contains(name);
  }
}
