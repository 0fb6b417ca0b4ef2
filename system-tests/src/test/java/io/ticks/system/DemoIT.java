package io.ticks.system;

import static org.assertj.core.api.Assertions.assertThat;

import io.ticks.stack.Ports;
import io.ticks.system.harness.Checkout;
import io.ticks.system.harness.Distribution;
import io.ticks.system.harness.Eventually;
import io.ticks.system.harness.Script;
import io.ticks.system.harness.SwatRun;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.RecordsToDelete;
import org.apache.kafka.clients.producer.internals.BuiltInPartitioner;
import org.apache.kafka.common.TopicPartition;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The demo, from the distribution. */
class DemoIT {
  private Distribution ticks;

  @BeforeEach
  void unpack(@TempDir Path directory) throws Exception {
    ticks = new Distribution(directory);
  }

  @ParameterizedTest(name = "compact: {0}")
  @ValueSource(booleans = {false, true})
  void aReplayOfRealTriggersAgreesAndLeavesNothingBehind(boolean compact) throws Exception {
    try (Script demo =
        ticks.start(
            "demo",
            "--free-ports",
            SwatRun.WINDOW,
            "--compact=" + compact,
            "--replay",
            SwatRun.capture(),
            "--array",
            SwatRun.arrayFile())) {
      demo.awaitOut("time_utc");
      List<ProcessHandle> children = demo.handle().descendants().toList();

      assertThat(demo.awaitExit()).as(demo.err()).isZero();
      assertThat(demo.out())
          .containsPattern(
              "sent: +999\n.*published: +999\n.*lost: +0\n.*expected: +299\n.*found: +299\nOK")
          .contains("2025-06-03T09:25:35.850090529Z")
          .containsPattern(
              "\nObservation 1\nSubarray 1, from 2025-06-03T09:25:35.850090529Z to \\S+\n\n")
          .containsPattern("subarray .* 999 .* 0\n")
          .containsPattern("subarray +299 ");
      assertThat(children).noneMatch(ProcessHandle::isAlive);
      assertThat(ticks.leftovers()).isEmpty();
    }
  }

  @Test
  void onJava25ASignalEndsASimulationWithItsSummaryAndReport() throws Exception {
    Optional<Path> java25 = java25();
    Checkout.require(java25.isPresent(), "no Java 25 in /usr/lib/jvm or JAVA25_HOME");
    try (Script demo =
        ticks.startOn(
            java25.orElseThrow(),
            "demo",
            "--free-ports",
            "--duration",
            "1h",
            "--batches",
            "--pointing",
            "45,90")) {
      demo.awaitOut("ns ");
      demo.handle().destroy();

      assertThat(demo.awaitExit()).as(demo.err()).isZero();
      assertThat(demo.out()).containsPattern("found: +[1-9]\\d*\nOK");
      assertTheReportHasTheTrueCounts(demo.out());
      assertThat(demo.err()).doesNotContain("WARNING", "Exception", "\tat ");
    }
  }

  @Test
  void pointReplacesThePointingThatTheDemoWasGiven() throws Exception {
    try (Script demo =
        ticks.start("demo", "--free-ports", "--duration", "1h", "--pointing", "45,90")) {
      demo.awaitOut("ns ");
      String page = found(demo.err(), "Dashboard +(\\S+)");

      Command point =
          Command.run(
              List.of(
                  "point",
                  "45,270",
                  "--bootstrap-server",
                  found(demo.err(), "Kafka +(\\S+:\\d+)"),
                  "--registry-url",
                  found(demo.err(), "Registry +(\\S+)")));

      assertThat(point.status()).as(point.err()).isZero();
      Eventually.await("the page to say that showers still come from the first pointing")
          .untilAsserted(
              () ->
                  assertThat(get(page + "api/state"))
                      .containsPattern("fit the pointing 4[3-6][.\\d]*,(8[89]|9[0-2])"));
    }
  }

  private static void assertTheReportHasTheTrueCounts(String out) {
    assertThat(out).containsPattern("\nObservation 1\nSubarray 1, from \\S+ to \\S+\n\n");
    assertThat(out.replace(",", ""))
        .containsPattern("subarray .* " + found(out, "triggers sent: +(\\d+)") + " .*Hz +0\n")
        .containsPattern("subarray +" + found(out, "coincidences found: +(\\d+)") + " ");
  }

  private static String found(String text, String pattern) {
    Matcher matcher = Pattern.compile(pattern).matcher(text);
    assertThat(matcher.find()).as(text).isTrue();
    return matcher.group(1);
  }

  @Test
  void aClockStepIsNamedWithItsRepairAndLosesNoShower(@TempDir Path folder) throws Exception {
    int metricsPort = Ports.free();
    try (Script demo =
        ticks.start(
            "demo",
            "--free-ports",
            "--duration",
            "1h",
            "--slice-partitions",
            "3",
            "--metrics-port",
            metricsPort,
            "--clock-step",
            "3=118.8us@3s")) {
      demo.awaitOut("ns ");
      String page = found(demo.err(), "Dashboard +(\\S+)");
      assertARunningObservationIsExported(demo.err(), folder);
      // The simulated jitter is 8 ns.
      String step = "118(79\\d|80\\d)";
      Eventually.await("the page to name the board")
          .untilAsserted(
              () ->
                  assertThat(get(page + "api/state"))
                      .contains("\"obs_id\":1,\"sb_id\":0,\"subarray\":1,\"state\":\"running\"")
                      .containsPattern("MST-3 stamps " + step + " ns late; delay_ns " + step)
                      .containsPattern("\"repair_delay_ns\":" + step));
      assertThat(get("http://127.0.0.1:" + metricsPort + "/metrics"))
          .containsPattern("ticks_telescope_unproven\\{.*telescope=\"3\"} 1")
          .containsPattern("ticks_telescope_unproven\\{.*telescope=\"1\"} 0")
          .containsPattern("ticks_telescope_found_offset_ns\\{.*telescope=\"3\"} " + step)
          .containsPattern("ticks_telescope_repair_delay_ns\\{.*telescope=\"3\"} " + step);
      demo.handle().destroy();

      assertThat(demo.awaitExit()).as(demo.out() + demo.err()).isZero();
      assertThat(demo.out())
          .containsPattern("shower triggers: +[1-9]\\d+\n +dropped: +0\n")
          .containsPattern("lone triggers: +\\d+\n +dropped: +[1-9]\\d{2,} ")
          .containsPattern("no verdict: +0\nOK")
          .contains(
              "partly expired: Kafka has deleted coincidences", "unproven timing of telescope 3");
    }
  }

  /** It deletes the first coincidence, which the demo has read already. */
  private static void assertARunningObservationIsExported(String announced, Path folder)
      throws Exception {
    String kafka = found(announced, "Kafka +(\\S+:\\d+)");
    List<String> export =
        List.of(
            "export",
            "--obs-id",
            "1",
            "--out",
            folder.toString(),
            "--bootstrap-server",
            kafka,
            "--registry-url",
            found(announced, "Registry +(\\S+)"));
    Command running = Command.run(export);
    assertThat(running.status()).as(running.err()).isEqualTo(1);
    assertThat(running.err())
        .containsPattern("wrote [1-9]\\d* events")
        .contains("is unfinished", "--allow-partial")
        .doesNotContain("expired", "incomplete");
    assertThat(folder.resolve("events.ecsv")).content().containsPattern("\n\\d+ 1 0 1 .*,");

    List<String> accepted = new ArrayList<>(export);
    accepted.add("--allow-partial");
    assertThat(Command.run(accepted).status()).isZero();

    List<String> mistyped = new ArrayList<>(export);
    mistyped.addAll(List.of("--results-prefix", "retun"));
    Command refused = Command.run(mistyped);
    assertThat(refused.status()).as(refused.err()).isEqualTo(2);
    assertThat(refused.err()).contains("no topic retun.verdicts");

    try (Admin admin = Admin.create(Map.of("bootstrap.servers", kafka))) {
      int partition = BuiltInPartitioner.partitionForKey(new byte[] {'1'}, 3);
      admin
          .deleteRecords(
              Map.of(
                  new TopicPartition("ticks.coincidences", partition),
                  RecordsToDelete.beforeOffset(1)))
          .all()
          .get();
    }
    Command expired = Command.run(export);
    assertThat(expired.status()).as(expired.err()).isEqualTo(2);
    assertThat(expired.err()).contains("partly expired", "--overwrite");
  }

  private static String get(String url) throws IOException {
    try (InputStream body = URI.create(url).toURL().openStream()) {
      return new String(body.readAllBytes(), StandardCharsets.UTF_8);
    }
  }

  @Test
  void itFailsWhenKafkaDoesNotHoldWhatWasSent() throws Exception {
    // 300 kHz cannot pass through the smallest socket buffer.
    try (Script demo =
        ticks.start(
            "demo",
            "--free-ports",
            "--duration",
            "1s",
            "--batches",
            "--telescopes",
            "2",
            "--rate",
            "300kHz",
            "--set",
            "socket.receive.buffer.bytes=4096")) {
      assertThat(demo.awaitExit()).as(demo.err()).isEqualTo(1);
      assertThat(demo.out()).containsPattern("lost: +[1-9]").contains("MISMATCH");
      assertThat(ticks.leftovers()).singleElement().asString().endsWith(".log");
    }
  }

  private static Optional<Path> java25() throws IOException {
    String named = System.getenv("JAVA25_HOME");
    Path installed = Path.of("/usr/lib/jvm");
    if (named != null || !Files.isDirectory(installed)) {
      return Optional.ofNullable(named).map(Path::of);
    }
    try (Stream<Path> homes = Files.list(installed)) {
      return homes
          .filter(home -> home.toString().contains("-25") && Files.exists(home.resolve("bin/java")))
          .findFirst();
    }
  }
}
