package io.ticks.dashboard;

import static org.assertj.core.api.Assertions.assertThat;

import io.ticks.array.TelescopeArray;
import io.ticks.schemas.Observation;
import io.ticks.schemas.ObservationTelescope;
import io.ticks.schemas.Summary;
import io.ticks.schemas.TicksSerde;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class CurrentObservationsTest {
  static {
    // Making a serde tells Avro to trust the generated classes. It contacts no registry.
    TicksSerde.of(Observation.class, Map.of("schema.registry.url", "http://127.0.0.1:1")).close();
  }

  private static final long NOW_SECONDS = 1_750_000_000;
  private static final long NOW_MILLIS = NOW_SECONDS * 1000;

  private final CurrentObservations observations =
      new CurrentObservations(new TelescopeArray(List.of()));

  @BeforeEach
  void schedule() {
    start(11, 1, -60);
    start(13, 1, 2400);
    start(12, 1, 1200);
    start(21, 2, -30);
    summary(1, 11, 0);
    summary(2, 21, 0);
  }

  private void start(long obsId, int subarray, long afterSeconds) {
    Observation record =
        Observation.newBuilder()
            .setSubarray(subarray)
            .setTaiSeconds(NOW_SECONDS + 37 + afterSeconds)
            .setNanoseconds(0)
            .setObsId(obsId)
            .build();
    record.setTelescopes(List.of(new ObservationTelescope(subarray, "", "", 0.0, 0.0, 0.0, 0L)));
    record.setAltitudeDegrees(70.0);
    record.setAzimuthDegrees(180.0);
    observations.accept(record);
  }

  private void summary(int subarray, long obsId, long afterMillis) {
    Summary summary = new Summary();
    summary.setSubarray(subarray);
    summary.setObsId(obsId);
    summary.setHostTimeMs(NOW_MILLIS + afterMillis);
    observations.accept(summary);
  }

  private List<String> shown(boolean appLive) {
    return observations.at(NOW_MILLIS, appLive).stream()
        .map(entry -> entry.obsId() + " " + entry.state())
        .toList();
  }

  @Test
  void eachSubarrayHasItsRunningObservationAndItsNext() {
    assertThat(shown(true)).containsExactly("11 running", "12 next", "21 running");
    CurrentObservations.Entry first = observations.at(NOW_MILLIS, true).get(0);
    assertThat(first.startMs()).isEqualTo(NOW_MILLIS - 60_000);
    assertThat(first.endMs()).isEqualTo(NOW_MILLIS + 1_200_000);
    assertThat(first.target()).isEqualTo("alt 70.00°, az 180.00°");
  }

  @Test
  void oneThatTheAppDoesNotRunIsNotShownAsRunning() {
    assertThat(shown(false)).containsExactly("12 next");
    summary(1, 0, 5000);
    assertThat(shown(true)).containsExactly("12 next");
  }
}
