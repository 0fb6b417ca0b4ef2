package io.ticks.metrics;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.InputStream;
import java.lang.management.ManagementFactory;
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

  private static String scrape(MetricsServer server) throws Exception {
    try (InputStream page = URI.create(server.url()).toURL().openStream()) {
      return new String(page.readAllBytes(), UTF_8);
    }
  }
}
