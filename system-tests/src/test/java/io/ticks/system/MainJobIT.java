package io.ticks.system;

import static org.assertj.core.api.Assertions.assertThat;

import io.ticks.system.harness.Platform;
import io.ticks.system.harness.Site;
import io.ticks.system.harness.SwatRun;
import io.ticks.schemas.Topics;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class MainJobIT {
  @ParameterizedTest(name = "batches: {0}")
  @ValueSource(booleans = {false, true})
  void realTriggersGiveTheRealArrayTriggersEvents(boolean batches) throws Exception {
    try (Site site = new Site(SwatRun.array(), Platform.shared().properties()).batches(batches)) {
      SwatRun.replayAndCheck(site.array(), site.start());

      Topics topics = site.cluster().topics();
      assertThat(RawTopics.read(site, topics.triggers())).hasSize(batches ? 0 : 999);
      assertThat(RawTopics.read(site, topics.coincidences())).hasSize(batches ? 0 : 299);
    }
  }
}
