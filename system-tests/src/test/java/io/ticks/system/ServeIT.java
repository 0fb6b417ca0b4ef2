package io.ticks.system;

import static io.ticks.system.harness.Eventually.await;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.ticks.array.ArrayTable;
import io.ticks.array.Telescope;
import io.ticks.array.TelescopeArray;
import io.ticks.client.Cluster;
import io.ticks.engine.model.Rule;
import io.ticks.schemas.Topics;
import io.ticks.schemas.internal.codec.LogEntry;
import io.ticks.simulator.model.Scenario;
import io.ticks.stack.Ports;
import io.ticks.system.harness.Checkout;
import io.ticks.system.harness.Distribution;
import io.ticks.system.harness.Event;
import io.ticks.system.harness.Eventually;
import io.ticks.system.harness.NaiveRule;
import io.ticks.system.harness.Platform;
import io.ticks.system.harness.Recorder;
import io.ticks.system.harness.Script;
import io.ticks.system.harness.Site;
import io.ticks.system.harness.Traffic;
import java.io.IOException;
import java.net.DatagramSocket;
import java.net.ServerSocket;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.apache.kafka.common.record.internal.FileRecords;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** {@code serve}, from the distribution. */
class ServeIT {
  private static final int SCHEMA_ID_BYTES = 5;

  @TempDir private Path directory;
  private Distribution ticks;
  private TelescopeArray array;
  private Path arrayFile;
  private Cluster cluster;

  @BeforeEach
  void unpack() throws Exception {
    ticks = new Distribution(directory);
    array = Site.boards(3);
    arrayFile = Files.writeString(directory.resolve("array.csv"), ArrayTable.formatAll(array));
  }

  @Test
  void aNightSurvivesAKillACleanStopAndAPowerCut() throws Exception {
    List<Event> all = new ArrayList<>();
    long stoppedMillis;
    Path data = directory.resolve("data/ticks-kafka");
    try (Script serve = ticks.start(arguments())) {
      await("the ports").until(() -> serve.err().contains("Hearing the boards on 127.0.0.1."));
      all.addAll(observe());
      long sentMillis = System.currentTimeMillis();
      assertThat(serve.out()).as("the boards sent before it was ready").isEmpty();
      serve.awaitOut("ready");
      assertThat(serve.err()).contains(data + " (kept");
      try (Recorder recorder = new Recorder(cluster)) {
        Eventually.findsExactly(all, recorder);
        await("the boards' silence").until(() -> !recorder.incidents("silent").isEmpty());
        assertThat(recorder.incidents("silent").get(0).getHostTimeMs())
            .as("a second after their last arrival, not after the start")
            .isLessThan(sentMillis + 2000);
      }
      try (Script second = ticks.start("serve", "--array", arrayFile, "--free-ports")) {
        assertThat(second.awaitExit()).isEqualTo(1);
        assertThat(second.err()).hasLineCount(1).contains(data + " is in use");
      }
      serve.handle().destroyForcibly();
    }
    Files.move(data, directory.resolve("night 1"));
    try (Script serve = serve("--data-dir", "night 1", "--batches", "--compress")) {
      try (Recorder recorder = new Recorder(cluster)) {
        all.addAll(observe());
        Eventually.findsExactly(all, recorder);
      }
      try (Traffic traffic =
          new Traffic(new Scenario(array), Rule.DEFAULT.windowNanos(), UnaryOperator.identity())) {
        traffic.runSeconds(0.5);
        serve.handle().destroy();
        assertThat(serve.awaitExit()).as(serve.err()).isZero();
      }
    }
    stoppedMillis = System.currentTimeMillis();
    try (Script serve = serve("--data-dir", "night 1");
        Recorder recorder = new Recorder(cluster)) {
      await("the triggers")
          .during(Duration.ofMillis(500))
          .until(() -> recorder.eventCount() > all.size());
      // Each run's boards count from zero, so only their stamps tell the triggers apart.
      List<NaiveRule.Stamp> stamps =
          recorder.triggers().stream()
              .map(
                  t ->
                      new NaiveRule.Stamp(
                          t.getTaiSeconds() * 1_000_000_000 + t.getNanoseconds(),
                          t.getTelescopeId()))
              .toList();
      Eventually.findsExactly(NaiveRule.apply(stamps, Rule.DEFAULT.windowNanos()), recorder);
      assertThat(recorder.events()).containsAll(all);
      assertThat(RawTopics.read(cluster, cluster.topics().verdicts()))
          .as("verdicts, which were all decided before it exited")
          .isNotEmpty()
          .allMatch(verdict -> verdict.timestamp() < stoppedMillis);
      assertThat(serve.out()).hasLineCount(1);
      assertThat(recorder.incidents("power_cut")).as("a kill needs no repair").isEmpty();
      cutThePower(serve, recorder);
    }
  }

  /** Each log loses another amount, and the input less than the results. */
  private void cutThePower(Script serve, Recorder before) throws Exception {
    List<Event> earlier = before.events();
    Path logs = directory.resolve("night 1/kafka");
    List<Event> truth;
    long startMillis;
    try (Traffic traffic =
        new Traffic(new Scenario(array), Rule.DEFAULT.windowNanos(), UnaryOperator.identity())) {
      Eventually.isLive(traffic, before);
      startMillis = System.currentTimeMillis();
      traffic.runSeconds(1.5);
      Eventually.isLive(traffic, before);
      serve.close();
      traffic.finish();
      truth = traffic.truth();
    }
    Random random = new Random(1);
    long intakeEndMillis = startMillis + 1200;
    try (Stream<Path> folders = Files.list(logs).filter(Files::isDirectory).sorted()) {
      for (Path folder : folders.toList()) {
        String name = folder.getFileName().toString();
        if (!name.startsWith("__cluster_metadata")) { // Kafka forces each record of that to disk.
          cut(
              folder,
              name.equals("ticks.intake-0") ? intakeEndMillis : startMillis + random.nextInt(1500));
        }
      }
    }

    try (Script again = serve("--data-dir", "night 1");
        Recorder recorder = new Recorder(cluster)) {
      List<Event> later = observe();
      await("new coincidences").until(() -> Set.copyOf(recorder.events()).containsAll(later));
      long storedUntilNanos = storedUntilNanos(intakeEndMillis);
      Predicate<Event> stored = event -> event.taiNanos() < storedUntilNanos;
      assertThat(truth).anyMatch(stored).anyMatch(stored.negate());
      Event.assertSame(
          Stream.concat(earlier.stream(), truth.stream().filter(stored)).toList(),
          recorder.events().stream().filter(stored).toList());
      assertThat(recorder.events()).doesNotHaveDuplicates();
      await("the incident").until(() -> recorder.incidents("power_cut").size() == 1);
      assertThat(again.err()).contains("as after a power cut");
    }
  }

  /** Up to when the log had every board's triggers at that time. */
  private long storedUntilNanos(long millis) {
    Map<Integer, Long> newest = new HashMap<>();
    for (var record : RawTopics.read(cluster, cluster.topics().intake())) {
      if (record.timestamp() <= millis) {
        LogEntry.read(ByteBuffer.wrap(record.value()).position(SCHEMA_ID_BYTES).slice())
            .segments()
            .forEach(
                segment -> newest.merge(segment.telescopeId(), segment.lastNanos(), Math::max));
      }
    }
    return Collections.min(newest.values()) - 1000;
  }

  /** Cuts the newest segment in the middle of its first batch after this time. */
  private static void cut(Path partition, long millis) throws IOException {
    try (Stream<Path> files = Files.list(partition)) {
      Path newest =
          files.filter(file -> file.toString().endsWith(".log")).max(Path::compareTo).orElseThrow();
      try (FileRecords records = FileRecords.open(newest.toFile())) {
        for (var batch : records.batches()) {
          if (batch.maxTimestamp() > millis) {
            records.truncateTo(batch.position() + batch.sizeInBytes() / 2);
            return;
          }
        }
      }
    }
  }

  @Test
  void aKilledDemoLeavesNoProcessAndNoData() throws Exception {
    try (Script demo = ticks.start("demo", "--free-ports")) {
      await("the start").until(() -> demo.err().contains("Starting"));
      List<ProcessHandle> children = demo.handle().descendants().toList();
      assertThat(ticks.leftovers()).anyMatch(name -> !name.endsWith(".log"));

      demo.handle().destroyForcibly();

      await("only the log")
          .untilAsserted(
              () -> assertThat(ticks.leftovers()).allMatch(name -> name.endsWith(".log")));
      // One that has ended, but that nobody has reaped, has no command.
      await("the children")
          .until(() -> children.stream().allMatch(child -> child.info().command().isEmpty()));
    }
  }

  @Test
  void aTakenPortGetsAOneLineRemedy() throws Exception {
    Telescope board = array.telescopes().get(1);
    try (ServerSocket taken = new ServerSocket(Ports.free(), 1, board.address());
        Script serve =
            ticks.start(
                "serve",
                "--array",
                arrayFile,
                "--free-ports",
                "--kafka-port",
                taken.getLocalPort())) {
      assertThat(serve.awaitExit()).isEqualTo(1);
      assertThat(serve.err())
          .hasLineCount(1)
          .contains("127.0.0.1:" + taken.getLocalPort(), "--kafka-port");
    }
    try (DatagramSocket taken = new DatagramSocket(board.port(), board.address());
        Script serve = ticks.start("serve", "--array", arrayFile, "--free-ports")) {
      assertThat(serve.awaitExit()).isEqualTo(1);
      assertThat(serve.err()).hasLineCount(1).contains("UDP 127.0.0.1:" + taken.getLocalPort());
    }
    assertThat(ticks.leftovers()).isEmpty();
  }

  @Test
  void aDiskThatFillsGetsOneMessage() throws Exception {
    Path disk = Files.createDirectory(directory.resolve("small disk"));
    String mount = "mount -t tmpfs -o size=64m none \"$0\" && exec \"$@\"";
    List<Object> words = new ArrayList<>(List.of("unshare", "-Urm", "sh", "-c", mount, disk));
    try (Script probe = new Script(directory, Map.of(), words.toArray())) {
      Checkout.require(probe.awaitExit() == 0, "user namespaces are not allowed here");
    }
    words.add(ticks.script());
    words.addAll(List.of(arguments("--data-dir", disk)));
    Map<String, String> quick = Map.of("TICKS_JAVA_OPTS", "-XX:TieredStopAtLevel=1");
    try (Script serve = new Script(directory, quick, words.toArray());
        Traffic traffic =
            new Traffic(
                new Scenario(array), Rule.DEFAULT.windowNanos(), UnaryOperator.identity())) {
      serve.awaitOut("ready");
      traffic.runSeconds(0.2);
      String banner = serve.err();
      Path filler = Path.of("/proc/" + serve.handle().pid() + "/root" + disk, "filler");
      assertThatThrownBy(() -> Files.write(filler, new byte[64 << 20]))
          .isInstanceOf(IOException.class);

      assertThat(serve.awaitExit()).isEqualTo(1);
      assertThat(serve.err().substring(banner.length()))
          .hasLineCount(1)
          .contains(disk + " is full", "free some space");
    }
  }

  /** Each run has other ports, as it may when a user restarts it. */
  private Object[] arguments(Object... extra) {
    int kafka = Ports.free();
    int registry = Ports.free();
    List<Object> args =
        new ArrayList<>(
            List.of(
                "serve",
                "--array",
                arrayFile,
                "--free-ports",
                "--kafka-port",
                kafka,
                "--registry-port",
                registry));
    args.addAll(List.of(extra));
    cluster =
        new Cluster(
            new Topics("ticks"),
            Platform.properties("127.0.0.1:" + kafka, "http://127.0.0.1:" + registry));
    return args.toArray();
  }

  private Script serve(Object... extra) throws Exception {
    Script serve = ticks.start(arguments(extra));
    try {
      serve.awaitOut("ready");
    } catch (Exception | AssertionError e) {
      serve.close();
      throw e;
    }
    return serve;
  }

  /** The boards stop with their last trigger, so the last coincidence has nothing after it. */
  private List<Event> observe() throws Exception {
    try (Traffic traffic =
        new Traffic(new Scenario(array), Rule.DEFAULT.windowNanos(), UnaryOperator.identity())) {
      traffic.runSeconds(0.5);
      traffic.finish();
      return traffic.truth();
    }
  }
}
