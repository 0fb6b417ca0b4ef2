package io.ticks.system;

import static org.assertj.core.api.Assertions.assertThat;

import io.ticks.system.harness.Eventually;
import io.ticks.system.harness.Recorder;
import io.ticks.system.harness.Site;
import io.ticks.system.harness.Traffic;
import java.util.List;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.TransactionListing;
import org.junit.jupiter.api.Test;

/** A broker fences a producer whose transaction has outlasted an outage or a long pause. */
class FencingIT {
  @Test
  void anAppWhoseTransactionsAreAbortedGoesOnAndFindsEachCoincidenceOnce() throws Exception {
    try (Site site = Site.of(4);
        Admin admin = Admin.create(site.cluster().clientConfig())) {
      Recorder recorder = site.start();
      Traffic traffic = site.send(2000);
      Eventually.isLive(traffic, recorder);

      for (int i = 0; i < 4; i++) {
        List<String> producers =
            admin.listTransactions().all().get().stream()
                .map(TransactionListing::transactionalId)
                .filter(id -> id.startsWith(site.name() + "-coincidence"))
                .toList();
        assertThat(producers).isNotEmpty();
        admin.fenceProducers(producers).all().get();
        Eventually.isLive(traffic, recorder);
      }

      Eventually.losesNothing(traffic, recorder);
    }
  }
}
