package io.ticks.benchmarks.internal;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code benchmarks/run}. */
@Command(
    name = "benchmarks/run",
    description =
        "Measure each row beside its baseline. All of them take over an hour, on a machine that does nothing else. It exits with 1 if a target is missed.")
public final class Benchmarks implements Callable<Integer> {
  enum Group {
    RECEIVE,
    ENGINE,
    CONNECTOR,
    APP,
    BATCHES,
    COMPACT,
    RECORDS,
    START,
    LATENCY,
    QUIET,
    SKY,
    BYTES,
    SCALE,
    SWAT,
    ARCHIVE,
    MEMORY
  }

  @Parameters(paramLabel = "GROUP", description = "Any of ${COMPLETION-CANDIDATES}. Default: all.")
  private List<Group> groups = new ArrayList<>();

  @Option(names = "--json", description = "Print JSON instead of a table.")
  private boolean json;

  @Option(
      names = "--time-scale",
      paramLabel = "FACTOR",
      description =
          "Shorten the long runs, such as by 0.2, for tuning. Their targets are then not proven.")
  private double timeScale = 1;

  @Option(
      names = "--jvm-option",
      paramLabel = "OPTION",
      description = "Give this to each JVM that is measured, to profile it.")
  private List<String> jvmOptions = new ArrayList<>();

  @Option(
      names = "--layout",
      paramLabel = "FILE",
      description =
          "An array file with positions for the scale rows. Default: 60 telescopes at one point.")
  private @Nullable Path layout;

  @Option(
      names = "--release",
      paramLabel = "FILE",
      description = "The ticks command of an earlier release, for the start rows to compare with.")
  private @Nullable Path release;

  @Option(
      names = "--first-rate",
      paramLabel = "FORM=HZ",
      description = "Begin the search for batches, compact or records at this rate, to shorten it.")
  private Map<String, Double> firstRatesHz = new HashMap<>();

  @Option(names = "--logs", paramLabel = "DIR", required = true, hidden = true)
  private Path logs;

  @Option(
      names = {"-h", "--help"},
      usageHelp = true,
      description = "Show this help.")
  boolean help;

  private Benchmarks() {}

  public static void main(String[] args) {
    System.exit(
        new CommandLine(new Benchmarks()).setCaseInsensitiveEnumValuesAllowed(true).execute(args));
  }

  @Override
  public Integer call() throws Exception {
    Path directory = Files.createTempDirectory(Files.createDirectories(logs), "run-");
    System.err.println("Logs are in " + directory);
    Options options =
        new Options(
            directory,
            timeScale,
            jvmOptions,
            firstRatesHz,
            Path.of(System.getProperty("ticks.command")));
    Baselines baselines = new Baselines(options);
    List<Row> rows = new ArrayList<>();
    for (Group group : groups.isEmpty() ? List.of(Group.values()) : groups) {
      System.err.println("Measuring " + group);
      for (Row row : measure(group, options, baselines)) {
        rows.add(row);
        (json ? System.err : System.out).println(row.line());
      }
    }
    if (json) {
      System.out.println(
          new ObjectMapper().writerWithDefaultPrettyPrinter().writeValueAsString(rows));
    }
    return rows.stream().allMatch(Row::met) ? 0 : 1;
  }

  private List<Row> measure(Group group, Options options, Baselines baselines) throws Exception {
    return switch (group) {
      case RECEIVE -> ReceiveBenchmark.run();
      case ENGINE -> EngineBenchmark.run();
      case CONNECTOR -> ConnectorBenchmark.run(options, baselines);
      case APP -> AppBenchmark.run(options);
      case BATCHES -> StackBenchmark.batches(options, baselines);
      case COMPACT -> StackBenchmark.compact(options, baselines);
      case START -> StartBenchmark.run(options, release);
      case QUIET -> LatencyBenchmark.besideQuietBoards(options);
      case SKY -> StackBenchmark.sky(options);
      case RECORDS -> StackBenchmark.records(options, baselines);
      case LATENCY -> LatencyBenchmark.run(options);
      case BYTES -> StackBenchmark.bytes(options);
      case SCALE -> ScaleBenchmark.run(options, layout);
      case SWAT -> SwatBenchmark.run(options);
      case ARCHIVE -> ArchiveBenchmark.run(options);
      case MEMORY -> SoakBenchmark.run(options);
    };
  }
}
