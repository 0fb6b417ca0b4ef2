package io.ticks.coincidence;

import static org.assertj.core.api.Assertions.assertThat;

import io.ticks.array.TelescopeArray;
import io.ticks.coincidence.model.AppSettings;
import io.ticks.coincidence.model.StreamsSettings;
import io.ticks.engine.model.Policy;
import io.ticks.engine.model.Rule;
import io.ticks.schemas.Topics;
import io.ticks.schemas.internal.RecordForm;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class StreamsSettingsTest {
  @Test
  void internalTopicsAskForSegmentsThatConfluentCloudAllows() {
    AppSettings settings =
        new AppSettings(
            new TelescopeArray(List.of()),
            Rule.DEFAULT,
            Policy.DEFAULT,
            new Topics("ticks"),
            RecordForm.SINGLE,
            1,
            1,
            Map.of());
    assertThat((Integer) StreamsSettings.of(settings).get("topic.segment.bytes"))
        .isGreaterThanOrEqualTo(52_428_800);
  }
}
