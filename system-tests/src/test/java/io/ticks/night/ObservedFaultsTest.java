package io.ticks.night;

import static io.ticks.night.Night.MILLIS;
import static io.ticks.night.ObservedNight.TRACKING;
import static io.ticks.night.ObservedNight.at;
import static org.assertj.core.api.Assertions.assertThat;

import io.ticks.engine.model.ObservationRecords;
import io.ticks.engine.model.ObservationSettings;
import io.ticks.engine.model.Policy;
import io.ticks.schemas.Incident;
import io.ticks.schemas.Verdict;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Operators who start and stop observations early, late and against each other, while boards go
 * quiet and the connector is killed.
 */
class ObservedFaultsTest {
  private final List<ObservationSettings> published = new ArrayList<>();
  private final List<Long> times = new ArrayList<>();
  private long nowMillis;

  /**
   * In nights 37 and 99 a quiet board's last stamp stays in an observation that has ended. In 126
   * and 256 a kill at a change loses its last triggers.
   */
  static LongStream seeds() {
    return LongStream.concat(
            LongStream.of(37, 99, 126, 256),
            LongStream.rangeClosed(1, Long.getLong("ticks.seeds", 300) / 50))
        .distinct();
  }

  @ParameterizedTest(name = "seed {0}")
  @MethodSource("seeds")
  void noShowerIsDroppedOrDoubledAndARerunAgrees(long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    ObservedNight observed =
        new ObservedNight(
            seed,
            List.of(30, 200, 600).get(random.nextInt(3)),
            List.of(0, 333, 250_001).get(random.nextInt(3)));
    start(observed, random, 1, at(-500), 1, 2, 3);
    start(observed, random, 2, at(-500), 4, 5, 6);
    run(observed, 200);
    while (nowMillis < 5000) {
      switch (random.nextInt(8)) {
        case 0, 1 -> quieten(observed, random);
        case 2 -> interrupt(observed, random, seed % 2 == 0);
        default -> command(observed, random);
      }
      run(observed, random.nextLong(1L << random.nextInt(4, 11)));
    }
    observed.night.run(1500).end();

    Outcome live = observed.live();

    published.forEach(settings -> expectAsRun(observed, settings, live));
    assertThat(live.coincidences).anyMatch(found -> found.getObsId() != 0);
    observed.noShowerIsDropped(live);
    observed.idsAgree(live);
    assertThat(live.coincidences.stream().flatMap(c -> c.getTriggers().stream()).map(TriggerId::of))
        .doesNotHaveDuplicates();
    if (observed.night.connector.killsBefore(Long.MAX_VALUE) == 0) {
      observed.allAreFound(live);
      observed.verdictsTile(live);
    }
    observed.rerunAgrees(live, seed, 1 + random.nextInt(3));
  }

  @Test
  void aStartWhoseEndHasPassedTooIsReportedAsNeverRunning() {
    ObservedNight observed = new ObservedNight(1, 200, 0);
    observed.start(observed.settings(1, 1, at(-500), 1, 2, 3), Long.MAX_VALUE);
    observed.night.run(100);
    observed.publish(ObservationRecords.start(observed.settings(2, 1, at(-9000), 1, 2)));
    observed.night.run(1500).end();

    Outcome live = observed.live();

    observed.isRight(live);
    assertThat(live.incidents("late"))
        .singleElement()
        .extracting(Incident::getMessage)
        .asString()
        .contains("start of observation 2", "it never runs");
  }

  private void run(ObservedNight observed, long millis) {
    observed.night.run(millis);
    nowMillis += millis;
  }

  private static void quieten(ObservedNight observed, SplittableRandom random) {
    long deadMillis = List.of(0, 150, 700, 2500).get(random.nextInt(4));
    observed.night.board(1 + random.nextInt(6)).deadTime(deadMillis * MILLIS);
  }

  private void interrupt(ObservedNight observed, SplittableRandom random, boolean kills) {
    if (kills) {
      ConnectorModel connector = observed.night.connector;
      connector.commitOffsets();
      run(observed, 100);
      connector.kill();
      run(observed, random.nextLong(20, random.nextInt(4) == 0 ? 7000 : 900));
      connector.start(at((double) nowMillis), false);
      run(observed, 100);
    }
  }

  /** Its time is past, too near, in good time, or that of an earlier command. */
  private void command(ObservedNight observed, SplittableRandom random) {
    long nanos =
        !times.isEmpty() && random.nextInt(4) == 0
            ? times.get(random.nextInt(times.size()))
            : at(nowMillis + random.nextDouble(-1000, 3000));
    times.add(nanos);
    int subarray = 1 + random.nextInt(random.nextInt(4) == 0 ? 3 : 2);
    Integer[] ids =
        IntStream.rangeClosed(1, 6)
            .filter(id -> random.nextInt(6) < ((id + 2) / 3 == subarray ? 5 : 1))
            .boxed()
            .toArray(Integer[]::new);
    if (ids.length == 0 || random.nextInt(3) == 0) {
      observed.stop(subarray, nanos);
    } else {
      start(observed, random, subarray, nanos, ids);
    }
  }

  private void start(
      ObservedNight observed, SplittableRandom random, int subarray, long nanos, Integer... ids) {
    Policy policy = random.nextBoolean() ? Policy.DEFAULT : Policy.DEFAULT.trustingTiming();
    ObservationSettings settings =
        observed.settings(published.size() + 1L, subarray, nanos, TRACKING, policy, ids);
    published.add(settings);
    observed.publish(ObservationRecords.start(settings));
  }

  /** Only the verdicts show where a late change fell. */
  private static void expectAsRun(
      ObservedNight observed, ObservationSettings settings, Outcome live) {
    List<Verdict> own =
        live.verdicts.stream().filter(v -> v.getObsId() == settings.obsId()).toList();
    if (!own.isEmpty()) {
      long fromNanos = own.stream().mapToLong(Outcome::startNanos).min().orElseThrow();
      assertThat(fromNanos).isGreaterThanOrEqualTo(settings.startNanos());
      observed.expect(
          settings, fromNanos, own.stream().mapToLong(Outcome::endNanos).max().orElseThrow());
    }
  }
}
