package io.ticks.system.deploy;

import static io.ticks.system.harness.Eventually.await;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.ticks.metrics.MetricsServer;
import io.ticks.stack.Ports;
import io.ticks.system.harness.Checkout;
import io.ticks.system.harness.Eventually;
import io.ticks.system.harness.Platform;
import io.ticks.system.harness.Recorder;
import io.ticks.system.harness.Script;
import io.ticks.system.harness.Site;
import io.ticks.system.harness.SwatCameras;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.URI;
import java.net.URLEncoder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The shipped scrape settings, alert rules and Grafana queries, on a real Prometheus. */
class MonitoringIT {
  private static final ObjectMapper JSON = new ObjectMapper();
  private static final Path ETC = Checkout.ROOT.resolve("cli/src/dist/etc");

  private final String address = Ports.LOOPBACK + ":" + Ports.free();
  @TempDir private Path directory;

  @Test
  void everyPanelHasDataAndAPausedConnectorAndALostCameraRaiseAlerts() throws Exception {
    try (Site site = Site.of(2)) {
      MetricsServer metrics =
          site.own(MetricsServer.start(new InetSocketAddress(Ports.loopback(), 0)));
      site.own(startPrometheus(URI.create(metrics.url()).getAuthority()));
      Recorder recorder = site.start();
      Eventually.isLive(site.send(300), recorder);
      try (SwatCameras cameras = new SwatCameras(site)) {
        cameras.camera(1);
        cameras.connectToNewGateway(false);
        await("the timing metrics")
            .ignoreExceptions()
            .until(() -> !query("ticks_telescope_unproven").isEmpty());
        Platform.shared().worker().call("PUT", "/connectors/" + site.name() + "/pause", null);
      }

      List<String> queries =
          JSON.readTree(ETC.resolve("grafana.json").toFile()).findValuesAsText("expr");
      assertThat(queries).isNotEmpty();
      for (String query : queries) {
        await(query).until(() -> !query(query.replace("$__rate_interval", "1m")).isEmpty());
      }
      await("the alerts")
          .untilAsserted(
              () ->
                  assertThat(get("alerts").findValuesAsText("alertname"))
                      .contains("TicksConnectorStuck", "TicksCameraDisconnected")
                      .doesNotContain(
                          "TicksBoardSilent", "TicksConnectorMissing", "TicksProgramDown"));
      assertThat(get("rules").findValuesAsText("health")).isNotEmpty().containsOnly("ok");
    }
  }

  /** Only the targets, the pace and the way to the rules change. */
  private Script startPrometheus(String target) throws IOException {
    String shipped = Files.readString(ETC.resolve("prometheus.yml"));
    Path settings =
        Files.writeString(
            directory.resolve("prometheus.yml"),
            shipped
                .replaceAll("targets: .*", "targets: ['" + target + "']")
                .replace("interval: 5s", "interval: 500ms")
                .replace("../examples", Checkout.ROOT.resolve("examples").toString()));
    return new Script(
        directory,
        Map.of(),
        Checkout.tool("prometheus"),
        "--config.file=" + settings,
        "--storage.tsdb.path=" + directory.resolve("series"),
        "--web.listen-address=" + address);
  }

  private JsonNode query(String expression) throws IOException {
    return get("query?query=" + URLEncoder.encode(expression, UTF_8)).get("result");
  }

  private JsonNode get(String path) throws IOException {
    try (var page = URI.create("http://" + address + "/api/v1/" + path).toURL().openStream()) {
      return JSON.readTree(page).get("data");
    }
  }
}
