package io.ticks.system.deploy;

import static org.assertj.core.api.Assertions.assertThat;

import io.ticks.connector.TicksSourceConnector;
import io.ticks.stack.ConnectRest;
import io.ticks.stack.registry.EmbeddedRegistry;
import io.ticks.system.harness.Checkout;
import io.ticks.system.harness.Distribution;
import io.ticks.system.harness.Script;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * What the tar holds for a site, outside the checkout. No unit is started, and no setting applied.
 */
class SiteFilesIT {
  @TempDir private static Path directory;
  private static Path home;

  @BeforeAll
  static void unpack() throws Exception {
    Path unpacked = new Distribution(directory).script().getParent().getParent();
    home = Files.createSymbolicLink(directory.resolve("opt"), unpacked);
  }

  @Test
  void systemdAcceptsTheUnits() throws Exception {
    List<Object> command =
        new ArrayList<>(List.of(Checkout.tool("systemd-analyze"), "verify", "--man=no"));
    for (String program : List.of("serve", "stream", "swat", "archive", "dashboard")) {
      String name = "ticks-" + program + ".service";
      String unit = Files.readString(home.resolve("etc/systemd").resolve(name));
      command.add(
          Files.writeString(directory.resolve(name), unit.replace("/opt/ticks", home.toString())));
    }
    try (Script verify = new Script(directory, Map.of(), command.toArray())) {
      assertThat(verify.awaitExit()).as(verify.err()).isZero();
      assertThat(verify.err()).as("it only warns of a wrong key").doesNotContain("ticks-");
    }
  }

  @Test
  void theKernelSettingGrantsWhatTheConnectorAsksFor() {
    Object asked =
        new TicksSourceConnector().config().defaultValues().get("socket.receive.buffer.bytes");
    assertThat(home.resolve("etc/sysctl.d/60-ticks.conf"))
        .content()
        .contains("\nnet.core.rmem_max = " + asked + "\n");
  }

  @Test
  void theScriptRegistersEverySchema() throws Exception {
    Tool.require("curl", "jq");
    try (EmbeddedRegistry registry = EmbeddedRegistry.start(0, null);
        Stream<Path> schemas = Files.list(home.resolve("schemas"))) {
      Tool.run(home.resolve("examples/register-schemas.sh").toString(), registry.url());
      assertThat(new ConnectRest(registry.url()).call("GET", "/schemas", null))
          .isNotEmpty()
          .as("all but Progress, which no topic carries")
          .hasSize((int) schemas.count() - 1);
    }
  }

  @Test
  void prometheusFindsItsRulesAndGrafanaItsDashboard() throws Exception {
    Tool.require("promtool");
    assertThat(
            Tool.run("promtool", "check", "config", home.resolve("etc/prometheus.yml").toString()))
        .containsPattern("SUCCESS: [1-9]\\d* rules found");
    assertThat(home.resolve("etc/grafana.json")).isNotEmptyFile();
  }
}
