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
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** {@code serve}, from the distribution. */
class ServeIT {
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
  void topicsAndSchemasSurviveAKillAndACleanStop() throws Exception {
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
        Traffic traffic = new Traffic(new Scenario(array), 100, UnaryOperator.identity())) {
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
