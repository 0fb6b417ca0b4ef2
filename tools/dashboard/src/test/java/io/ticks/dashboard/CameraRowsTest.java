package io.ticks.dashboard;

import static org.assertj.core.api.Assertions.assertThat;

import io.ticks.schemas.CameraStatus;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CameraRowsTest {
  private final CameraRows cameras = new CameraRows();
  private final HealthLine line = new HealthLine();

  @ParameterizedTest
  @CsvSource({
    "true,  1, 2600, 0,   0,    2600, All is well",
    "false, 0, 0,    0,   0,    ,     All is well",
    "false, 1, 0,    0,   0,    ,     The camera of LST-3: disconnected.",
    "true,  1, 9000, 0,   0,    9000, The camera of LST-3: behind.",
    "true,  1, 90,   100, 0,    90,   The camera of LST-3: no negative requests for now.",
    "true,  1, 90,   0,   6000, ,     The camera of LST-3: no report from the gateway."
  })
  void aCameraShowsItsLagWhileThatIsKnownAndItsTroubleInTheHealthLine(
      boolean connected, long since, long lag, long paused, long age, Long shown, String health) {
    cameras.accept(status(connected, since, lag, paused), 0);
    assertThat(rows(age)).map(CameraRows.Row::lagMs).containsExactly(shown);
    assertThat(line.health().text()).startsWith(health);
  }

  @Test
  void aGatewayThatHasLongGoneLeavesThePage() {
    cameras.accept(status(true, 1, 0, 0), 0);
    assertThat(rows(400_000)).isEmpty();
  }

  private List<CameraRows.Row> rows(long nowMillis) {
    return cameras.rows(nowMillis, id -> "LST-" + id, line);
  }

  private static CameraStatus status(boolean connected, long since, long lag, long paused) {
    return new CameraStatus(
        3, 0L, connected, "", 0L, false, since, lag, paused, 1L, 0L, 0L, 0L, "", false, false, 0);
  }
}
