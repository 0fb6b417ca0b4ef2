package io.ticks.engine.health;

import static org.assertj.core.api.Assertions.assertThat;

import io.ticks.engine.Fixtures;
import io.ticks.engine.model.IncidentReports;
import io.ticks.schemas.Incident;
import java.util.ArrayList;
import java.util.List;
import java.util.function.LongConsumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SubarrayHealthTest {
  private static final long START = 1_000_000;
  private static final long MILLIS = 1_000_000;

  private final List<Incident> incidents = new ArrayList<>();
  private final IncidentReports reports = new IncidentReports(incidents::add);
  private final SubarrayHealth health = Fixtures.health(Fixtures.telescopes(3), reports);

  /** A slice whose triggers came 100 ms into the run. */
  private final SliceTimes slice =
      new SliceTimes((START + 80) * MILLIS, (START + 105) * MILLIS, START + 100, START + 120);

  private void triggers(int place, long millis, long offsetMillis) {
    health
        .boards()
        .get(place)
        .advance(Fixtures.segment(millis, Fixtures.rows((millis + offsetMillis) * MILLIS)), millis);
  }

  private void heartbeat(int place, long millis) {
    health.boards().get(place).advance(Fixtures.segment(millis, Fixtures.rows()), millis);
  }

  /** The first two boards trigger at every tick, and the third does as it is told. */
  private void run(long fromMillis, long toMillis, LongConsumer third) {
    for (long millis = START + fromMillis; millis <= START + toMillis; millis += 20) {
      triggers(0, millis, 0);
      triggers(1, millis, 0);
      third.accept(millis);
      health.checkClocks(millis);
      health.reviewMembers(millis);
    }
    reports.flush(0, true);
  }

  @Test
  void heartbeatsShowThatABoardHadNoTrigger() {
    run(0, 520, millis -> heartbeat(2, millis));

    assertThat(health.faultIn(slice, START + 520)).isEmpty();
  }

  private void counted(int place, long heardMillis, long passedTaiMillis) {
    health
        .boards()
        .get(place)
        .advance(Fixtures.segment(heardMillis, Fixtures.rows(), passedTaiMillis), heardMillis);
  }

  @Test
  void aCountThatIsAheadHoldsOnlyAsFarAsItsBoardHasBeenHeard() {
    counted(0, START + 100, START + 100);
    counted(1, START + 100, START + 100);
    assertThat(health.countedNanos(START + 100)).isEqualTo(BoardHealth.NONE);

    counted(2, START + 70, START + 300);
    assertThat(health.countedNanos(START + 100)).isEqualTo((START + 70) * MILLIS);

    health.boards().get(2).doubt(BoardFault.CLOCK, START + 100);
    assertThat(health.countedNanos(START + 100)).isEqualTo(BoardHealth.NONE);
  }

  @Test
  void aBoardThatFellSilentMayHaveHadOne() {
    run(0, 100, millis -> heartbeat(2, millis));
    run(120, 520, millis -> {});

    assertThat(health.faultIn(slice, START + 520)).isEqualTo("telescope 3: silence");
  }

  @Test
  void whatAStalledConnectorReadsAtLastShowsNothingUntilTheBoardIsHeardAfresh() {
    run(0, 100, millis -> heartbeat(2, millis));
    heartbeat(2, START + 4100);
    run(120, 520, millis -> {});
    assertThat(health.faultIn(slice, START + 520)).isEqualTo("no connector was listening");

    heartbeat(2, START + 4120);
    assertThat(health.faultIn(slice, START + 4120)).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({"5000, clock_jump", "-5000, late"})
  void theOneClockThatDisagreesIsBlamedAndLeaves(long offsetMillis, String kind) {
    run(0, 10_500, millis -> triggers(2, millis, offsetMillis));

    assertThat(incidents)
        .extracting(i -> i.getKind() + " " + i.getTelescopeId())
        .containsOnly(kind + " 3");
    assertThat(health.boards())
        .extracting(BoardHealth::hasLeft)
        .containsExactly(false, false, true);
    assertThat(health.boards())
        .extracting(board -> board.isAstray(START + 10_500))
        .containsExactly(false, false, true);
  }
}
