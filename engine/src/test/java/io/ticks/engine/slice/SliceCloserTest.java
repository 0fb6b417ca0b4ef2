package io.ticks.engine.slice;

import static io.ticks.engine.Fixtures.CORE;
import static io.ticks.engine.Fixtures.SLICE;
import static org.assertj.core.api.Assertions.assertThat;

import io.ticks.array.Telescope;
import io.ticks.array.TelescopeArray;
import io.ticks.engine.Fixtures;
import io.ticks.engine.health.BoardHealth;
import io.ticks.engine.health.SubarrayHealth;
import io.ticks.engine.model.EngineSetup;
import io.ticks.engine.model.IncidentReports;
import io.ticks.engine.model.Policy;
import io.ticks.engine.model.Rule;
import io.ticks.engine.model.Slicing;
import io.ticks.engine.model.TriggerRows;
import io.ticks.engine.period.Periods;
import io.ticks.schemas.internal.binary.VarintReader;
import io.ticks.schemas.internal.binary.VarintWriter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.LongStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class SliceCloserTest {
  private final List<Telescope> telescopes = Fixtures.telescopes(2);
  private final Slicing slicing = Fixtures.slicing(telescopes, Rule.DEFAULT);

  private final IncidentReports reports = new IncidentReports(incident -> {});
  private final SubarrayHealth health = Fixtures.health(telescopes, reports);
  private final List<String> closed = new ArrayList<>();
  private SliceCloser closer;
  private SliceFiller filler;

  @BeforeEach
  void start() {
    OpenSlices open = new OpenSlices(telescopes, slicing);
    closer =
        new SliceCloser(
            health,
            slicing,
            open,
            reports,
            (slice, doubt, nowMillis) ->
                closed.add((slice.index - SLICE + ": " + slice.triggers + " " + doubt).strip()));
    Periods periods =
        new Periods(new EngineSetup(new TelescopeArray(telescopes), Rule.DEFAULT, Policy.DEFAULT));
    filler = new SliceFiller(periods.at(1, 0), periods, open, closer);
  }

  /** A segment with a trigger in the middle of each of these slices. */
  private void arrive(int place, long millis, long... slices) {
    TriggerRows rows =
        Fixtures.rows(
            Arrays.stream(slices).map(slice -> (SLICE + slice) * CORE + CORE / 2).toArray());
    BoardHealth board = health.boards().get(place);
    filler.place(
        place,
        rows,
        0,
        rows.size(),
        new SliceFiller.Source(millis, false, false, board.frontierNanos()));
    board.advance(Fixtures.segment(millis, rows), millis);
    closer.closeDue(millis);
  }

  @Test
  void aSliceClosesAsSoonAsEveryBoardHasPassedIt() {
    arrive(0, 1000, 0, 1, 2);
    arrive(1, 1000, 0);
    assertThat(closed).isEmpty();

    arrive(1, 1020, 1);
    assertThat(closed).containsExactly("0: 2");
  }

  @Test
  void itWaitsOnlySoLongAndWhatComesAfterwardsIsInDoubt() {
    arrive(0, 1000, 0);
    for (long millis = 1000; millis < 1400; millis += 20) {
      arrive(0, millis);
      arrive(1, millis);
    }
    assertThat(closed).isEmpty();

    arrive(1, 1400);
    arrive(0, 1420, 1);
    arrive(1, 1420, 0, 1);
    assertThat(closed).containsExactly("0: 1", "0: 1 triggers came after their time was decided");
  }

  @Test
  void openSlicesOutliveARestart() {
    arrive(0, 1000, 0, 1);
    arrive(1, 1000, 0);
    VarintWriter snapshot = new VarintWriter();
    closer.checkpoint(snapshot);
    start();
    closer.restore(new VarintReader(snapshot.toArray()));

    arrive(0, 1020, 2);
    arrive(1, 1020, 1, 2);
    assertThat(closed).containsExactly("0: 2", "1: 2");
  }

  @Test
  void tooManyOpenSlicesAreClosedEarlyAndSaySo() {
    arrive(0, 1000, LongStream.range(0, 20_000).toArray());

    assertThat(closed)
        .hasSizeGreaterThan(20_000 - 16_384)
        .allMatch(line -> line.endsWith("decided early to save memory"));
  }
}
