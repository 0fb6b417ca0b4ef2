package io.ticks.coincidence.watch;

import static org.assertj.core.api.Assertions.assertThat;

import io.ticks.schemas.Summary;
import io.ticks.schemas.TelescopeSummary;
import java.lang.management.ManagementFactory;
import java.util.Arrays;
import javax.management.JMException;
import javax.management.MBeanServer;
import javax.management.ObjectName;
import org.junit.jupiter.api.Test;

class TimingMetricsTest {
  @Test
  void aTelescopeThatTheNextObservationLeavesOutIsNoLongerUnproven() throws JMException {
    TimingMetrics metrics = new TimingMetrics("timing-test");
    try {
      metrics.summary(summary(1, 901, 902));
      metrics.summary(summary(2, 903));
      assertThat(unproven(902)).isEqualTo(1L);

      metrics.summary(summary(1, 901));
      assertThat(unproven(902)).isEqualTo(0L);
      assertThat(unproven(903)).isEqualTo(1L);
    } finally {
      metrics.engineClosed();
    }
  }

  private static Summary summary(int subarray, int... unprovenIds) {
    Summary summary = new Summary();
    summary.setSubarray(subarray);
    summary.setTelescopes(
        Arrays.stream(unprovenIds)
            .mapToObj(
                id -> {
                  TelescopeSummary share = new TelescopeSummary();
                  share.setTelescopeId(id);
                  share.setUnproven("its stamps are late.");
                  return share;
                })
            .toList());
    return summary;
  }

  private static Object unproven(int id) throws JMException {
    MBeanServer server = ManagementFactory.getPlatformMBeanServer();
    ObjectName any = new ObjectName("*:type=telescope,telescope=" + id + ",*");
    return server.getAttribute(server.queryNames(any, null).iterator().next(), "Unproven");
  }
}
