package io.ticks.system.deploy;

import static io.ticks.system.harness.Eventually.await;
import static org.assertj.core.api.Assertions.assertThat;

import io.ticks.array.ArrayTable;
import io.ticks.stack.Ports;
import io.ticks.stack.Teardown;
import io.ticks.system.harness.Distribution;
import io.ticks.system.harness.Probe;
import io.ticks.system.harness.Script;
import io.ticks.system.harness.Site;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.io.TempDir;

/**
 * The units' own command lines and the shipped site file, from the tar. systemd has no part in it.
 */
@EnabledIfSystemProperty(
    named = "ticks.full",
    matches = "true",
    disabledReason = "It runs six JVMs")
class SiteNightIT {
  private final Map<String, Probe> probes = new HashMap<>();
  @TempDir private Path directory;
  private Distribution ticks;
  private Path home;
  private Path siteFile;

  @Test
  void aNightRunsToItsArchive() throws Exception {
    ticks = new Distribution(directory);
    home = ticks.script().getParent().getParent();
    writeSiteFile();
    try (Teardown running = new Teardown()) {
      Script serve = running.add(unit("serve"));
      probes.get("serve").awaitReady();
      // On a cluster of one's own these stand in for serve. Here they run beside it.
      List<Script> others = new ArrayList<>();
      for (String program : List.of("swat", "stream", "archive", "dashboard")) {
        others.add(running.add(unit(program)));
      }
      for (Probe probe : probes.values()) {
        probe.awaitReady();
      }
      running.add(ticks.start("simulate", "--rate", "200Hz", "--config", siteFile));

      operator("observe", "start", "--obs-id", "1");
      operator("observe", "stop");

      Path ofServe = directory.resolve("var/data/archive/obs-1");
      for (Path folder : List.of(ofServe, directory.resolve("var/archive/obs-1"))) {
        await(folder.toString()).until(() -> Files.isDirectory(folder));
        assertThat(folder.resolve("report.html")).isNotEmptyFile();
      }
      assertThat(operator("coincide", ofServe.toString(), "--format", "csv").lines())
          .hasSizeGreaterThan(50);

      stop(serve);
      for (String program : List.of("swat", "stream")) {
        await(program + " to miss Kafka")
            .untilAsserted(() -> assertThat(probes.get(program).ask("/health")).startsWith("503"));
      }
      for (Script other : others) {
        stop(other);
      }
    }
  }

  /** Only folders and ports change, so that the test keeps to its own. */
  private void writeSiteFile() throws IOException {
    Files.writeString(directory.resolve("array.csv"), ArrayTable.formatAll(Site.boards(3)));
    String text = Files.readString(home.resolve("etc/site.conf")).replace("/var/lib/ticks", "var");
    for (String program : List.of("serve", "swat", "stream", "archive")) {
      String name = program + ".metrics-port=";
      probes.put(program, new Probe(Ports.free()));
      assertThat(text).contains(name);
      text = text.replaceFirst(name + "\\d+", name + probes.get(program).port());
    }
    text +=
        """
        kafka-port=%1$d
        bootstrap-server=127.0.0.1:%1$d
        registry-port=%2$d
        registry-url=http://127.0.0.1:%2$d
        serve.free-ports=true
        dashboard.dashboard-port=0
        swat.port=0
        """
            .formatted(Ports.free(), Ports.free());
    siteFile = Files.writeString(directory.resolve("site.conf"), text);
  }

  private Script unit(String program) throws IOException {
    String start = "ExecStart=/opt/ticks/bin/ticks ";
    String line =
        Files.readAllLines(home.resolve("etc/systemd/ticks-" + program + ".service")).stream()
            .filter(each -> each.startsWith(start))
            .findFirst()
            .orElseThrow();
    String words =
        line.substring(start.length()).replace("/etc/ticks/site.conf", siteFile.toString());
    return ticks.start((Object[]) words.split(" ", -1));
  }

  private String operator(String... words) throws Exception {
    List<String> all = new ArrayList<>(List.of(words));
    all.addAll(List.of("--config", siteFile.toString()));
    try (Script command = ticks.start(all.toArray())) {
      assertThat(command.awaitExit()).as(command.err()).isZero();
      return command.out();
    }
  }

  /** As systemd does, with SIGTERM. */
  private static void stop(Script program) throws Exception {
    program.handle().destroy();
    assertThat(program.awaitExit()).as(program.err()).isZero();
  }
}
