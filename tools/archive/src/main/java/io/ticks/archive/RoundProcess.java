package io.ticks.archive;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.ObjectMapper;
import io.ticks.archive.model.ArchiveJob;
import io.ticks.archive.model.SettingNames;
import io.ticks.client.Cluster;
import io.ticks.engine.model.ObservationSettings;
import io.ticks.errors.ErrorText;
import io.ticks.schemas.Topics;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.PrintStream;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.function.Consumer;

/**
 * Runs a round in a process of its own, at a low priority. In the JVM that receives the boards, its
 * work and its garbage would delay them.
 */
public final class RoundProcess {
  private static final ObjectMapper JSON = new ObjectMapper();
  private static final String MESSAGE = "message ";
  private static final String RESULT = "result ";

  /** It goes through a pipe, since the properties may hold secrets. */
  record Order(
      String prefix,
      Map<String, String> properties,
      String directory,
      List<Map<String, Object>> outside,
      ArchiveRound.Scope scope) {}

  private RoundProcess() {}

  /** An interrupt kills the process. */
  static ArchiveRound.Shortfall run(
      ArchiveJob job, ArchiveRound.Scope scope, Consumer<String> messages)
      throws InterruptedException {
    Order order =
        new Order(
            job.cluster().topics().prefix(),
            job.cluster().properties(),
            job.directory().toString(),
            job.outside().stream().map(RoundProcess::names).toList(),
            scope);
    try {
      Process process =
          new ProcessBuilder(
                  "nice",
                  Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                  "-Xmx512m",
                  "-XX:+UseSerialGC",
                  "-XX:-UsePerfData",
                  "-XX:+ExitOnOutOfMemoryError",
                  "-Djava.io.tmpdir=" + System.getProperty("java.io.tmpdir"),
                  "-cp",
                  System.getProperty("java.class.path"),
                  RoundProcess.class.getName())
              .redirectErrorStream(true)
              .start();
      try {
        FutureTask<ArchiveRound.Shortfall> result =
            new FutureTask<>(() -> follow(process, order, messages));
        new Thread(result, "archive-round").start();
        return result.get();
      } finally {
        process.destroyForcibly().onExit().join();
      }
    } catch (IOException | ExecutionException e) {
      return ArchiveRound.Shortfall.of("the archiver's process failed: " + ErrorText.describe(e));
    }
  }

  private static Map<String, Object> names(ObservationSettings settings) {
    Map<String, Object> names = SettingNames.of(settings);
    names.put("subarray", settings.subarray());
    return names;
  }

  private static ArchiveRound.Shortfall follow(
      Process process, Order order, Consumer<String> messages)
      throws IOException, InterruptedException {
    process.getOutputStream().write((JSON.writeValueAsString(order) + "\n").getBytes(UTF_8));
    process.getOutputStream().flush();
    String last = "";
    try (BufferedReader lines = process.inputReader(UTF_8)) {
      for (String line = lines.readLine(); line != null; line = lines.readLine()) {
        if (line.startsWith(RESULT)) {
          return JSON.readValue(line.substring(RESULT.length()), ArchiveRound.Shortfall.class);
        } else if (line.startsWith(MESSAGE)) {
          messages.accept(line.substring(MESSAGE.length()));
        } else {
          last = line;
        }
      }
    }
    return ArchiveRound.Shortfall.of(
        ("the archiver's process ended with status " + process.waitFor() + ". " + last).strip());
  }

  /** The process. It ends when its input does, so it never outlives the one that started it. */
  public static void main(String[] args) throws IOException, InterruptedException {
    PrintStream out = new PrintStream(System.out, true, UTF_8);
    BufferedReader in = new BufferedReader(new InputStreamReader(System.in, UTF_8));
    Order order = JSON.readValue(in.readLine(), Order.class);
    Thread watch =
        new Thread(
            () -> {
              in.lines().forEach(line -> {});
              Runtime.getRuntime().halt(1);
            });
    watch.setDaemon(true);
    watch.start();
    ArchiveJob job =
        new ArchiveJob(
            new Cluster(new Topics(order.prefix()), order.properties()),
            Path.of(order.directory()),
            order.outside().stream().map(names -> SettingNames.settings(names, 0)).toList());
    out.println(
        RESULT
            + JSON.writeValueAsString(
                ArchiveRound.run(job, order.scope(), line -> out.println(MESSAGE + line))));
  }
}
