package io.ticks.system;

import static io.ticks.system.harness.Eventually.await;
import static org.assertj.core.api.Assertions.assertThat;

import io.ticks.array.Telescope;
import io.ticks.stack.ConnectRest;
import io.ticks.system.harness.Eventually;
import io.ticks.system.harness.Overlapping;
import io.ticks.system.harness.Platform;
import io.ticks.system.harness.Recorder;
import io.ticks.system.harness.Site;
import io.ticks.system.harness.Traffic;
import java.lang.management.ManagementFactory;
import java.net.DatagramSocket;
import java.util.List;
import org.junit.jupiter.api.Test;

class PortsIT {
  @Test
  @Overlapping
  void aTakenPortFailsTheTaskWithAddressAndPortAndFreesTheOthers() throws Exception {
    ConnectRest worker = Platform.shared().worker();
    try (Site site = Site.of(3)) {
      Telescope middle = site.array().telescopes().get(1);
      site.own(new DatagramSocket(middle.port(), middle.address()));
      site.submit(worker);

      await("the failure").until(() -> worker.failure(site.name()).isPresent());
      assertThat(worker.failure(site.name()).orElseThrow()).contains("127.0.0.1:" + middle.port());
      for (Telescope other :
          List.of(site.array().telescopes().get(0), site.array().telescopes().get(2))) {
        new DatagramSocket(other.port(), other.address()).close();
      }
    }
  }

  @Test
  @Overlapping
  void thereAreNoMoreTasksThanPorts() throws Exception {
    try (Site site = Site.of(3).connectorSetting("tasks.max", "8")) {
      Recorder recorder = site.start();
      Traffic traffic = site.send(1000);
      traffic.runSeconds(1);

      Eventually.losesNothing(traffic, recorder);
      assertThat(
              Platform.shared().worker().status(site.name()).get("tasks").findValuesAsText("state"))
          .containsExactly("RUNNING", "RUNNING", "RUNNING");
    }
  }

  /** A thread that spins takes all the CPU that it is given, however fast the machine is. */
  @Test
  @Overlapping
  void withNoTrafficNoThreadOfConnectorOrAppSpins() throws Exception {
    try (Site site = Site.of(4)) {
      Recorder recorder = site.start();
      List<Thread> threads = Threads.named(site.name());
      assertThat(threads)
          .map(Thread::getName)
          .anyMatch(name -> name.startsWith("task-thread-"))
          .anyMatch(name -> name.contains("StreamThread"));
      long[] before = threads.stream().mapToLong(PortsIT::cpuNanos).toArray();
      long startNanos = System.nanoTime();
      int statuses = recorder.statuses().size();

      await("three seconds of status").until(() -> recorder.statuses().size() >= statuses + 4 * 4);

      double wallNanos = System.nanoTime() - startNanos;
      for (int i = 0; i < before.length; i++) {
        assertThat((cpuNanos(threads.get(i)) - before[i]) / wallNanos)
            .as(threads.get(i).getName())
            .isLessThan(0.2);
      }
    }
  }

  private static long cpuNanos(Thread thread) {
    return ManagementFactory.getThreadMXBean().getThreadCpuTime(thread.getId());
  }
}
