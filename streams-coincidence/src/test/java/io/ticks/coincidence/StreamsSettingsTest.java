package io.ticks.coincidence;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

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
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class StreamsSettingsTest {
  private static AppSettings settings(Map<String, String> properties) {
    return new AppSettings(
        new TelescopeArray(List.of()),
        Rule.DEFAULT,
        Policy.DEFAULT,
        new Topics("ticks"),
        RecordForm.SINGLE,
        1,
        1,
        properties);
  }

  @ParameterizedTest
  @CsvSource({
    "group.protocol, streams",
    "processing.guarantee, at_least_once",
    "processing.exception.handler, org.apache.kafka.streams.errors.LogAndContinueProcessingExceptionHandler"
  })
  void aSettingThatWouldSkipInputOrFailLaterIsRefused(String key, String value) {
    assertThatThrownBy(() -> settings(Map.of(key, value)))
        .hasMessageContainingAll(key, "leave the setting out");
  }

  @Test
  void internalTopicsAskForSegmentsThatConfluentCloudAllows() {
    assertThat((Integer) StreamsSettings.of(settings(Map.of())).get("topic.segment.bytes"))
        .isGreaterThanOrEqualTo(52_428_800);
  }
}
