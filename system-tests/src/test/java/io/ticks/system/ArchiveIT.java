package io.ticks.system;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.sun.net.httpserver.HttpServer;
import io.ticks.archive.StoredExport;
import io.ticks.archive.model.ObservationReport;
import io.ticks.archive.read.ClusterLog;
import io.ticks.array.ArrayTable;
import io.ticks.array.InputFile;
import io.ticks.array.InvalidFileException;
import io.ticks.array.TelescopeArray;
import io.ticks.capture.ReadListener;
import io.ticks.client.Cluster;
import io.ticks.schemas.Topics;
import io.ticks.simulator.model.Scenario;
import io.ticks.stack.Ports;
import io.ticks.system.harness.Distribution;
import io.ticks.system.harness.DuckDb;
import io.ticks.system.harness.Event;
import io.ticks.system.harness.Eventually;
import io.ticks.system.harness.Script;
import io.ticks.system.harness.Site;
import io.ticks.system.harness.Traffic;
import java.io.InputStream;
import java.net.InetSocketAddress;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The morning after a night with a wrong delay, from the archive that {@code serve} keeps. */
class ArchiveIT {
  private static final long DELAY_NANOS = 5250;
  private static final long SECOND = 1_000_000_000;

  /** The archiver gives way to all else that a busy machine does. */
  private static final Duration NICED = Eventually.PATIENCE.multipliedBy(3);

  @TempDir private Path directory;
  private final List<String> cluster = new ArrayList<>();

  private Command run(Object... words) {
    return Command.run(Stream.of(words).map(Object::toString).toList());
  }

  private Command onCluster(Object... words) {
    return run(Stream.concat(Stream.of(words), cluster.stream()).toArray());
  }

  private static Command ok(Command command) {
    assertThat(command.status()).as(command.err()).isZero();
    return command;
  }

  @Test
  void theArchiveAloneGivesTheDelayAndEveryShower() throws Exception {
    TelescopeArray believed = Site.boards(3);
    TelescopeArray real =
        new TelescopeArray(
            believed.telescopes().stream()
                .map(t -> t.withDelayNanos(t.id() == 3 ? DELAY_NANOS : 0))
                .toList());
    Path arrayFile =
        Files.writeString(directory.resolve("array.csv"), ArrayTable.formatAll(believed));
    Path archive = directory.resolve("night/archive");
    int registryPort = Ports.free();
    int kafkaPort = Ports.free();
    cluster.addAll(
        List.of(
            "--bootstrap-server",
            "127.0.0.1:" + kafkaPort,
            "--registry-url",
            "127.0.0.1:" + registryPort));
    List<Event> truth;
    long sent;
    try (Script serve =
        new Distribution(directory)
            .start(
                "serve",
                "--array",
                arrayFile,
                "--data-dir",
                "night",
                "--compact",
                "--free-ports",
                "--kafka-port",
                kafkaPort,
                "--registry-port",
                registryPort)) {
      serve.awaitOut("ready");
      try (Traffic traffic =
          new Traffic(new Scenario(real).rateHz(500), 100, UnaryOperator.identity())) {
        ok(
            onCluster(
                "observe",
                "start",
                "--array",
                arrayFile,
                "--obs-id",
                1,
                "--subarray",
                1,
                "--window",
                "100ns"));
        ok(onCluster("observe", "stop", "--subarray", 1));
        traffic.runSeconds(0.3);
        traffic.finish();
        truth = traffic.truth();
        sent = traffic.telescopeIds().stream().mapToLong(traffic::sent).sum();

        Eventually.await("the archiver to write")
            .atMost(NICED)
            .pollInterval(Duration.ofMillis(2))
            .until(
                () ->
                    names(archive.resolve(".pending")).stream()
                        .anyMatch(name -> name.endsWith(".part")));
        killArchiver(serve);
        assertThat(archive.resolve("obs-1")).doesNotExist();

        assertThat(delayOfThird(ok(onCluster("calibrate", "--array", arrayFile)).out()))
            .isCloseTo(DELAY_NANOS, within(3L));
        assertAnExportSurvivesARegistryThatLacksASchema(kafkaPort, registryPort);
        Eventually.await("its next try")
            .atMost(NICED)
            .until(() -> Files.exists(archive.resolve("obs-1")));
        assertASecondArchiveHasTheSame(archive, kafkaPort);
      }
      serve.handle().destroy();
      assertThat(serve.awaitExit()).as(serve.err()).isZero();
    }
    assertTheMorningAfter(archive, truth, sent);
  }

  private static void killArchiver(Script serve) {
    serve
        .handle()
        .children()
        .filter(child -> child.info().command().orElse("").endsWith("java"))
        .forEach(ProcessHandle::destroyForcibly);
  }

  private void assertTheMorningAfter(Path archive, List<Event> truth, long sent) throws Exception {
    Path kept = Files.move(archive, directory.resolve("archive"));
    try (Script remove = new Script(directory, Map.of(), "rm", "-r", "night")) {
      assertThat(remove.awaitExit()).isZero();
    }

    assertThat(names(kept)).doesNotContain(".pending");
    assertThat(names(kept.resolve("obs-1")))
        .containsOnly("events.parquet", "triggers.parquet", "observation.json", "report.html");
    assertThat(kept.resolve("index.html"))
        .content()
        .contains("obs-1/report.html", "Outside observations");
    assertThat(
            DuckDb.rows(
                kept,
                "SELECT count(*), count(DISTINCT (tel_id, trigger_time_s, trigger_time_qns)) FROM '*/triggers.parquet'"))
        .containsExactly(sent + " " + sent);
    assertShowersAreRecovered(kept.resolve("obs-1"), truth);
  }

  private void assertShowersAreRecovered(Path night, List<Event> truth) throws Exception {
    String measured = ok(run("calibrate", night)).out();
    long error = delayOfThird(measured) - DELAY_NANOS;
    assertThat(error).isBetween(-3L, 3L);
    ok(
        run(
            "coincide",
            night,
            "--array",
            Files.writeString(directory.resolve("measured.csv"), measured),
            "--out",
            directory.resolve("again")));

    ObservationReport report = StoredExport.open(night, ReadListener.SILENT).report();
    long from =
        report.start().taiSeconds() * SECOND + report.start().nanoseconds() + 2 * DELAY_NANOS;
    long to = from + report.total().elapsedNs() - 4 * DELAY_NANOS;
    List<Event> expected =
        truth.stream().filter(event -> event.taiNanos() >= from && event.taiNanos() < to).toList();
    String query =
        "SELECT t, tel_ids_with_trigger FROM (SELECT event_time_s::BIGINT * 1000000000 + event_time_qns // 4 AS t, * FROM '%s/events.parquet') WHERE len(tel_ids_with_trigger) > 1 AND obs_id = 1 AND t >= "
            + from
            + " AND t < "
            + to;
    List<String> found = DuckDb.rows(directory, query.formatted("again"));
    assertThat(expected).hasSizeGreaterThan(200).hasSameSizeAs(found);
    for (int i = 0; i < found.size(); i++) {
      String[] cells = found.get(i).split(" ", 2);
      assertThat(Long.parseLong(cells[0])).isCloseTo(expected.get(i).taiNanos(), within(6L));
      assertThat(cells[1]).isEqualTo(expected.get(i).telescopeIds().toString());
    }
    assertThat(DuckDb.rows(directory, query.formatted("archive/obs-1")))
        .as("the night itself")
        .filteredOn(row -> row.endsWith("3]"))
        .hasSizeLessThan(5);
  }

  private void assertASecondArchiveHasTheSame(Path archive, int kafkaPort) throws Exception {
    ok(onCluster("archive", "--once", "--out", directory.resolve("second")));
    assertThat(directory.resolve("second/obs-1/events.parquet"))
        .hasSameBinaryContentAs(archive.resolve("obs-1/events.parquet"));
    assertThat(names(directory.resolve("second"))).anyMatch(name -> name.endsWith("-subarray-0"));
    Cluster served =
        new Cluster(
            new Topics("ticks"), Map.of(Cluster.BOOTSTRAP_SERVERS, "127.0.0.1:" + kafkaPort));
    assertThat(ClusterLog.retention(served)).as("nothing expires in a data folder").isEmpty();
  }

  /** The stand-in passes every request on, but knows no schema of coincidences. */
  private void assertAnExportSurvivesARegistryThatLacksASchema(int kafkaPort, int registryPort)
      throws Exception {
    Path out = directory.resolve("export");
    Eventually.await("a whole export")
        .until(() -> onCluster("export", "--obs-id", 1, "--out", out).status() == 0);
    String whole = Files.readString(out.resolve("events.ecsv"));
    HttpServer lacking = HttpServer.create(new InetSocketAddress(Ports.loopback(), 0), 0);
    lacking.createContext(
        "/",
        exchange -> {
          try (exchange;
              InputStream answer =
                  URI.create("http://127.0.0.1:" + registryPort + exchange.getRequestURI())
                      .toURL()
                      .openStream()) {
            byte[] body = answer.readAllBytes();
            boolean known = !new String(body, UTF_8).contains("CoincidenceBatch");
            body =
                known
                    ? body
                    : "{\"error_code\":40403,\"message\":\"Schema not found\"}".getBytes(UTF_8);
            exchange.sendResponseHeaders(known ? 200 : 404, body.length);
            exchange.getResponseBody().write(body);
          }
        });
    lacking.start();
    try {
      String url = "http://127.0.0.1:" + lacking.getAddress().getPort();
      Command again =
          run(
              "export",
              "--obs-id",
              1,
              "--out",
              out,
              "--bootstrap-server",
              "127.0.0.1:" + kafkaPort,
              "--registry-url",
              url);
      assertThat(again.status()).as(again.err()).isEqualTo(1);
      assertThat(again.err()).contains("registry", url);
      assertThat(out.resolve("events.ecsv")).hasContent(whole);
    } finally {
      lacking.stop(0);
    }
  }

  private static long delayOfThird(String arrayFile) throws InvalidFileException {
    return ArrayTable.read(InputFile.of("measured", arrayFile.getBytes(UTF_8)), line -> {})
        .array()
        .telescopes()
        .get(2)
        .delayNanos();
  }

  private static List<String> names(Path folder) {
    return List.of(Objects.requireNonNullElse(folder.toFile().list(), new String[0]));
  }
}
