package io.ticks.cli.internal.observe;

import static org.assertj.core.api.Assertions.assertThat;

import io.ticks.engine.model.ObservationRecords;
import io.ticks.schemas.Observation;
import java.util.List;
import java.util.Set;
import org.apache.avro.Schema;
import org.junit.jupiter.api.Test;

class LikeObservationTest {
  @Test
  void everySettingOfAnObservationIsInherited() {
    assertThat(Observation.getClassSchema().getFields().stream().map(Schema.Field::name))
        .filteredOn(
            field -> LikeObservation.FIELDS.values().stream().noneMatch(f -> f.contains(field)))
        .containsExactly(
            "subarray", "tai_seconds", "nanoseconds", "action", "obs_id", "telescopes");
  }

  @Test
  void whatIsGivenWinsAndANewTargetReplacesTheOldOneWhole() {
    Observation earlier = ObservationRecords.stop(1, 97, 0);
    earlier.setWindowNs(40);
    earlier.setMinTelescopes(3);
    earlier.setRaDegrees(83.6);
    Observation record = ObservationRecords.stop(1, 98, 0);
    record.setMinTelescopes(2);
    record.setAltitudeDegrees(70.0);

    LikeObservation.fill(record, earlier, Set.of("--min-telescopes", "--pointing")::contains);

    assertThat(List.<Object>of(record.getObsId(), record.getWindowNs(), record.getMinTelescopes()))
        .containsExactly(98L, 40, 2);
    assertThat(record.getAltitudeDegrees()).isEqualTo(70);
    assertThat(record.getRaDegrees()).isNull();
  }
}
