package io.ticks.system;

import static io.ticks.system.harness.Eventually.await;
import static org.assertj.core.api.Assertions.assertThat;

import io.ticks.engine.model.Rule;
import io.ticks.schemas.Incident;
import io.ticks.stack.PartProcess;
import io.ticks.stack.Ports;
import io.ticks.system.harness.Eventually;
import io.ticks.system.harness.NaiveRule;
import io.ticks.system.harness.Platform;
import io.ticks.system.harness.Recorder;
import io.ticks.system.harness.Site;
import io.ticks.system.harness.Traffic;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.ConsumerGroupDescription;
import org.apache.kafka.common.GroupState;
import org.junit.jupiter.api.Test;

/** SIGKILL under traffic, with the worker and the app in processes of their own. */
class KillIT {
  @Test
  void theGapAfterAKilledWorkerIsReportedAsAnUpperBound() throws Exception {
    try (Site site = Site.of(4).batches(false)) {
      int port = Ports.free();
      PartProcess app = site.startAppProcess();
      PartProcess worker = site.startWorkerProcess(port, Map.of());
      app.awaitOutput("ready");
      var rest = worker.awaitWorker(port);
      site.deploy(rest);
      Recorder recorder = site.record();
      Traffic traffic = site.send(1000);
      Eventually.hasStoredOffsets(rest, site);

      worker.kill();
      long session = Connectors.session(recorder);
      site.startWorkerProcess(port, Map.of());
      await("the new worker").until(() -> Connectors.session(recorder) > session);
      traffic.runSeconds(1);
      traffic.finish();

      Eventually.reportsAtLeastWhatIsMissing(traffic, recorder);
      assertThat(recorder.incidents("lost")).allMatch(Incident::getUpperBound);
      Eventually.findsExactly(
          NaiveRule.apply(recorder.stamps(), Rule.DEFAULT.windowNanos()), recorder);
    }
  }

  @Test
  void eachCoincidenceComesOnceWhileInstancesAreKilledJoinAndLeave() throws Exception {
    try (Site site = Site.of(4).batches(false).partitions(3, 3);
        Admin admin = Admin.create(site.cluster().clientConfig())) {
      PartProcess first = site.startAppProcess();
      first.awaitOutput("ready");
      site.deploy(Platform.shared().worker());
      Recorder recorder = site.record();
      Traffic traffic = site.send(1000);
      Eventually.isLive(traffic, recorder);

      first.kill();
      site.startAppProcess().awaitOutput("ready");
      Eventually.isLive(traffic, recorder);

      PartProcess guest = site.startAppProcess();
      await("the second instance to stand by").until(() -> members(admin, site) == 2);
      Eventually.isLive(traffic, recorder);
      assertThat(guest.terminate()).isZero();
      Eventually.isLive(traffic, recorder);

      Eventually.losesNothing(traffic, recorder);
    }
  }

  private static long members(Admin admin, Site site) throws Exception {
    String id = site.name() + "-coincidence";
    ConsumerGroupDescription group = admin.describeConsumerGroups(List.of(id)).all().get().get(id);
    return group.groupState() != GroupState.STABLE ? 0 : group.members().size();
  }
}
