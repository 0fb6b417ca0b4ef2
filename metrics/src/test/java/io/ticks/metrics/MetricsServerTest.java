package io.ticks.metrics;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.InputStream;
import java.lang.management.ManagementFactory;
import java.net.HttpURLConnection;
import java.net.InetSocketAddress;
import java.net.URI;
import javax.management.MBeanServer;
import javax.management.ObjectName;
import org.junit.jupiter.api.Test;

public class MetricsServerTest {
  public interface SampleMXBean {
    default long getTriggerRateHz() {
      return 14_000;
    }

    default int getLostTotal() {
      return 1;
    }

    default String getState() {
      return "running";
    }
  }

  @Test
  void numbersAreServedWhileTheirBeanLivesAndNamesStayText() throws Exception {
    MBeanServer beans = ManagementFactory.getPlatformMBeanServer();
    ObjectName name =
        new ObjectName(
            "io.ticks:type=sample,telescope=3,connector=" + ObjectName.quote("a\"} 1\nb"));
    try (MetricsServer server = MetricsServer.start(new InetSocketAddress("127.0.0.1", 0))) {
      beans.registerMBean(new SampleMXBean() {}, name);
      String labels = "{connector=\"a\\\"} 1\\nb\",telescope=\"3\"}";
      assertThat(scrape(server).lines().filter(line -> line.startsWith("ticks_sample")))
          .containsExactly(
              "ticks_sample_lost_total" + labels + " 1.0",
              "ticks_sample_trigger_rate_hz" + labels + " 14000.0");
      assertThat(scrape(server))
          .contains(
              "# TYPE ticks_sample_lost_total counter",
              "# TYPE ticks_sample_trigger_rate_hz gauge");
      beans.unregisterMBean(name);
      assertThat(scrape(server)).doesNotContain("ticks_sample");
    }
  }

  @Test
  void healthAndReadinessFollowTheWorstPartAndGiveItsCause() throws Exception {
    try (MetricsServer server = MetricsServer.start(new InetSocketAddress("127.0.0.1", 0))) {
      assertThat(get(server, "/health")).as("nothing is known").startsWith("404");

      server.report(() -> Health.worst(Health.READY, Health.waiting("catching up")));
      assertThat(get(server, "/health")).isEqualTo("200 catching up");
      assertThat(get(server, "/ready")).isEqualTo("503 catching up");

      server.report(() -> Health.READY);
      assertThat(get(server, "/health")).isEqualTo("200 ready");
      assertThat(get(server, "/ready")).isEqualTo("200 ready");
      for (String other : new String[] {"/", "/healthz", "/ready/x", "/-/healthy"}) {
        assertThat(get(server, other)).isEqualTo("404 Try /metrics, /health or /ready.");
      }

      server.report(
          () -> Health.worst(Health.waiting("a"), Health.failing("b"), Health.failing("c")));
      assertThat(get(server, "/health")).isEqualTo("503 b");
      assertThat(get(server, "/ready")).isEqualTo("503 b");

      server.report(
          () -> {
            throw new IllegalStateException("the disk is full");
          });
      assertThat(get(server, "/health")).isEqualTo("503 the disk is full");
    }
  }

  private static String get(MetricsServer server, String path) throws Exception {
    var call = (HttpURLConnection) URI.create(server.url()).resolve(path).toURL().openConnection();
    int status = call.getResponseCode();
    try (InputStream body = status == 200 ? call.getInputStream() : call.getErrorStream()) {
      return status + " " + new String(body.readAllBytes(), UTF_8).strip();
    }
  }

  private static String scrape(MetricsServer server) throws Exception {
    try (InputStream page = URI.create(server.url()).toURL().openStream()) {
      return new String(page.readAllBytes(), UTF_8);
    }
  }
}
