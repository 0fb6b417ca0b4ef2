package io.ticks.cli;

import io.ticks.array.Direction;
import io.ticks.cli.internal.ErrorReport;
import io.ticks.cli.internal.StandardOutput;
import io.ticks.cli.internal.archive.ArchiveCommand;
import io.ticks.cli.internal.archive.ExportCommand;
import io.ticks.cli.internal.archive.ReportCommand;
import io.ticks.cli.internal.board.BoardCommand;
import io.ticks.cli.internal.board.SimulateCommand;
import io.ticks.cli.internal.cluster.BridgeCommand;
import io.ticks.cli.internal.cluster.ConnectorConfigCommand;
import io.ticks.cli.internal.cluster.ConvertCommand;
import io.ticks.cli.internal.cluster.DashboardCommand;
import io.ticks.cli.internal.cluster.PointCommand;
import io.ticks.cli.internal.cluster.StreamCommand;
import io.ticks.cli.internal.cluster.SwatCommand;
import io.ticks.cli.internal.cluster.TailCommand;
import io.ticks.cli.internal.config.CompletionCommand;
import io.ticks.cli.internal.config.SiteDefaults;
import io.ticks.cli.internal.observe.ObserveCommand;
import io.ticks.cli.internal.offline.CalibrateCommand;
import io.ticks.cli.internal.offline.CoincideCommand;
import io.ticks.cli.internal.offline.DecodeCommand;
import io.ticks.cli.internal.offline.ReplayCommand;
import io.ticks.cli.internal.option.LeapTableWarning;
import io.ticks.cli.internal.option.Quantities;
import io.ticks.cli.internal.option.Rate;
import io.ticks.cli.internal.stack.DemoCommand;
import io.ticks.cli.internal.stack.ServeCommand;
import io.ticks.errors.InputException;
import io.ticks.protocol.LeapSeconds;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.HelpCommand;
import picocli.CommandLine.Option;
import picocli.CommandLine.ScopeType;

/** The {@code ticks} command. */
@Command(
    name = "ticks",
    description = "An array trigger for Cherenkov telescopes, on Kafka.",
    scope = ScopeType.INHERIT,
    mixinStandardHelpOptions = true,
    versionProvider = Ticks.Version.class,
    sortOptions = false,
    abbreviateSynopsis = true,
    usageHelpWidth = 100,
    exitCodeListHeading = "%nExit status:%n",
    exitCodeList = {"0:done", "1:failed", "2:wrong usage or input"},
    subcommands = {
      DemoCommand.class,
      ServeCommand.class,
      StreamCommand.class,
      ConnectorConfigCommand.class,
      ConvertCommand.class,
      TailCommand.class,
      PointCommand.class,
      ObserveCommand.class,
      ExportCommand.class,
      ReportCommand.class,
      ArchiveCommand.class,
      DashboardCommand.class,
      DecodeCommand.class,
      CoincideCommand.class,
      CalibrateCommand.class,
      SimulateCommand.class,
      ReplayCommand.class,
      BoardCommand.class,
      BridgeCommand.class,
      SwatCommand.class,
      CompletionCommand.class,
      HelpCommand.class,
    })
public final class Ticks {
  @SuppressWarnings("UnusedVariable") // SiteDefaults reads it before picocli does.
  @Option(
      names = "--config",
      paramLabel = "FILE",
      scope = ScopeType.INHERIT,
      description =
          "A site file of NAME=VALUE lines: the options' defaults. Default: TICKS_CONFIG.")
  private @Nullable Path config;

  private Ticks() {}

  public static void main(String[] args) {
    int status = 1;
    PrintWriter err = new PrintWriter(System.err, true, StandardCharsets.UTF_8);
    try {
      status = run(StandardOutput.open(), err, args);
    } catch (Error e) {
      ErrorReport.report(e, err);
    } finally {
      System.exit(status);
    }
  }

  /** Runs one command with results on {@code out}, and returns its exit status. */
  public static int run(PrintWriter out, PrintWriter err, String... args) {
    return run(LeapSeconds.system(), out, err, args);
  }

  static int run(LeapSeconds leapSeconds, PrintWriter out, PrintWriter err, String... args) {
    CommandLine commandLine =
        new CommandLine(new Ticks())
            .registerConverter(Duration.class, Quantities::duration)
            .registerConverter(Rate.class, Quantities::rate)
            .registerConverter(Direction.class, Quantities::direction)
            .setCaseInsensitiveEnumValuesAllowed(true)
            .setExpandAtFiles(false)
            .setOut(out)
            .setErr(err)
            .setParameterExceptionHandler((e, arguments) -> ErrorReport.reportUsage(e, err))
            .setExecutionExceptionHandler((e, command, parsed) -> ErrorReport.report(e, err));
    Optional<SiteDefaults> site;
    try {
      site = SiteDefaults.install(commandLine, List.of(args), System.getenv("TICKS_CONFIG"));
    } catch (InputException e) {
      return ErrorReport.report(e, err);
    }
    commandLine.setExecutionStrategy(
        new LeapTableWarning(leapSeconds, commandLine.getExecutionStrategy()));
    int status = commandLine.execute(args);
    if (status == CommandLine.ExitCode.USAGE) {
      site.flatMap(SiteDefaults::reminder).ifPresent(line -> err.println("ticks: " + line));
    }
    try {
      out.flush();
    } catch (StandardOutput.WriteException e) {
      status = Math.max(status, ErrorReport.report(e, err));
    }
    err.flush();
    return status;
  }

  static final class Version implements CommandLine.IVersionProvider {
    @Override
    public String[] getVersion() {
      String version = Ticks.class.getPackage().getImplementationVersion();
      return new String[] {"ticks-kafka " + (version == null ? "(not packaged)" : version)};
    }
  }
}
