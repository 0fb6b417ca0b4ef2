package io.ticks.benchmarks.internal;

import io.ticks.archive.StoredExport;
import io.ticks.array.TelescopeArray;
import io.ticks.client.Cluster;
import io.ticks.protocol.LeapSeconds;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.stream.Stream;

/**
 * The morning after: exporting a backlog, searching the export, and finding a moment, against the
 * app on that backlog.
 */
final class ArchiveBenchmark {
  /** A second at this rate has as many triggers as a minute at 10 kHz, and a minute as an hour. */
  private static final double RATE_HZ = 600e3;

  private static final int HEAP_MEBIBYTES = 96;

  private record Night(AppBenchmark.Backlog backlog, double appRate, Path export) {}

  private final Options options;
  private final Lab lab;

  private ArchiveBenchmark(Options options, Lab lab) {
    this.options = options;
    this.lab = lab;
  }

  static List<Row> run(Options options) throws Exception {
    try (Lab lab = new Lab(options)) {
      return new ArchiveBenchmark(options, lab).rows();
    }
  }

  private List<Row> rows() throws Exception {
    Night minute = night("minute", Duration.ofSeconds(1));
    Night hour = night("hour", options.scaled(60));
    long triggers = hour.backlog().triggers();
    double export = seconds(export(hour), "");
    requireWhole(hour);
    long bytes =
        Files.size(hour.export().resolve("events.parquet"))
            + Files.size(hour.export().resolve("triggers.parquet"));
    List<String> coincide = List.of("coincide", hour.export().toString(), "--format", "csv");
    double search = seconds(coincide, "");
    String small = "-Xmx" + HEAP_MEBIBYTES + "m";
    boolean fits =
        seconds(export(hour), small) > 0
            && seconds(
                    List.of(
                        "coincide", hour.export().toString(), "--out", hour.export() + "-again"),
                    small)
                > 0;
    seconds(export(minute), "");
    requireWhole(minute);
    double inMinute = seconds(tail(minute), "");
    double inHour = seconds(tail(hour), "");
    String detail = Row.text("%,d triggers, from the command's start", triggers);
    return List.of(
        Row.atMost(
            "Parquet, both tables", (double) bytes / triggers, 20, "B/trigger", export > 0, detail),
        Row.ratioAtLeast(
            "export --format parquet",
            export > 0 ? triggers / export : 0,
            hour.appRate(),
            0.5,
            detail),
        Row.ratioAtLeast(
            "coincide on an export",
            search > 0 ? triggers / search : 0,
            hour.appRate(),
            0.5,
            detail + ", printing CSV"),
        Row.atMost(
            "export and coincide --out: heap",
            HEAP_MEBIBYTES,
            HEAP_MEBIBYTES,
            "MiB",
            fits,
            "both finish with no more heap than this; " + detail),
        new Row(
            "tail --since, 60 times the topics",
            inHour,
            inMinute,
            "s",
            "<= 2x",
            inHour > 0 && inHour <= 2 * inMinute,
            "10,000 triggers from the middle of each"));
  }

  private Night night(String prefix, Duration duration) throws Exception {
    TelescopeArray array = Load.array(8);
    Cluster cluster = lab.topics(prefix, array);
    if (seconds(
            on(
                cluster,
                "observe",
                "start",
                "--array",
                Load.arrayFile(array, options),
                "--obs-id",
                1,
                "--subarray",
                1,
                "--at",
                Load.scenario(array, RATE_HZ, duration).startTaiNanos / 1_000_000_000 - 1),
            "")
        == 0) {
      throw new IllegalStateException("the observation did not start");
    }
    AppBenchmark.Backlog backlog = AppBenchmark.fill(lab, prefix, true, RATE_HZ, duration);

    return new Night(
        backlog,
        AppBenchmark.drain(lab, backlog).rate(),
        Path.of(lab.stateDirectory(prefix + "-export")));
  }

  private static void requireWhole(Night night) {
    long exported = StoredExport.open(night.export(), line -> {}).report().total().triggers();
    if (exported != night.backlog().triggers()) {
      throw new IllegalStateException(
          Row.text(
              "the export has %,d of the %,d triggers that were sent",
              exported, night.backlog().triggers()));
    }
  }

  /** Nothing stops the observation. */
  private static List<String> export(Night night) {
    return on(
        night.backlog().cluster(),
        "export",
        "--obs-id",
        1,
        "--format",
        "parquet",
        "--allow-partial",
        "--overwrite",
        "--out",
        night.export());
  }

  private static List<String> tail(Night night) {
    LongSummaryStatistics stamps = new LongSummaryStatistics();
    StoredExport.open(night.export(), line -> {})
        .stamps(
            (id, nanos, valid, spi) -> stamps.accept(nanos),
            () -> stamps.getCount() < night.backlog().triggers() / 2);
    Instant since = LeapSeconds.system().utc(stamps.getMax());
    return on(
        night.backlog().cluster(),
        "tail",
        "triggers",
        "--format",
        "csv",
        "--since",
        since,
        "--until",
        since.plusNanos(1_000_000_000 / 60));
  }

  private static List<String> on(Cluster cluster, Object... words) {
    return Stream.concat(
            Stream.of(words).map(Object::toString),
            Stream.of(
                "--bootstrap-server",
                cluster.bootstrapServers(),
                "--registry-url",
                cluster.registryUrl(),
                "--topic-prefix",
                cluster.topics().prefix()))
        .toList();
  }

  /** How long a command takes, or 0 if it fails. */
  private double seconds(List<String> arguments, String jvmOption)
      throws IOException, InterruptedException {
    ProcessBuilder builder =
        options
            .ticks(arguments)
            .redirectOutput(ProcessBuilder.Redirect.DISCARD)
            .redirectError(options.newFile(arguments.get(0), ".log").toFile());
    builder.environment().merge("TICKS_JAVA_OPTS", " " + jvmOption, String::concat);
    long startNanos = System.nanoTime();
    return builder.start().waitFor() == 0 ? (System.nanoTime() - startNanos) / 1e9 : 0;
  }
}
