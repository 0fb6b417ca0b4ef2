package io.ticks.coincidence.watch;

import static org.assertj.core.api.Assertions.assertThat;

import io.ticks.metrics.Gauges;
import java.lang.management.ManagementFactory;
import javax.management.JMException;
import javax.management.MBeanServer;
import javax.management.ObjectName;
import org.junit.jupiter.api.Test;

class AppMetricsTest {
  private final MBeanServer server = ManagementFactory.getPlatformMBeanServer();

  @Test
  void triggersThatAreDecidedWhileTheClockStandsStillAreNoLongerOpen() throws JMException {
    AppMetrics metrics = new AppMetrics("night");
    try (Gauges unused = metrics.register("night", () -> 1, () -> 0)) {
      ObjectName name = server.queryNames(new ObjectName("*:type=app,*"), null).iterator().next();
      metrics.engine(1000, 50);
      assertThat(server.getAttribute(name, "OpenTriggers")).isEqualTo(50L);

      metrics.engine(1000, 0);
      assertThat(server.getAttribute(name, "OpenTriggers")).isEqualTo(0L);
    }
  }
}
