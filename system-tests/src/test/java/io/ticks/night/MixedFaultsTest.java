package io.ticks.night;

import static io.ticks.night.Night.MILLIS;
import static io.ticks.night.Night.SECONDS;

import io.ticks.array.Direction;
import io.ticks.array.TelescopeArray;
import io.ticks.engine.model.Rule;
import io.ticks.simulator.NetworkFaults;
import io.ticks.simulator.NetworkFaults.Selector;
import io.ticks.simulator.SimulatedBoard;
import io.ticks.simulator.model.CounterGlitch;
import io.ticks.simulator.model.Scenario;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.LongStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * A night of faults drawn from a seed. Run one with {@code -Dticks.seed=N}, or more with {@code
 * -Dticks.seeds=N}.
 */
class MixedFaultsTest {
  static LongStream seeds() {
    Long one = Long.getLong("ticks.seed");
    return one != null ? LongStream.of(one) : LongStream.range(0, Long.getLong("ticks.seeds", 300));
  }

  static LongStream halfOfTheSeeds() {
    return seeds().limit((seeds().count() + 1) / 2);
  }

  @ParameterizedTest(name = "seed {0}")
  @MethodSource("seeds")
  void theInvariantsHold(long seed) {
    try {
      check(new SplittableRandom(seed));
    } catch (AssertionError | RuntimeException e) {
      throw new AssertionError("Repeat with -Dticks.seed=" + seed + ": " + e.getMessage(), e);
    }
  }

  /** A whole night, with the faults of boards, network and connector that this generator draws. */
  static Night faultyNight(SplittableRandom random) {
    Night night = draw(random);
    // Telescope 1 may have any clock, and telescope 2 any other fault of a board.
    // Telescope 3 has counter glitches, and telescope 4 spells of only busy triggers.
    night.run(150);
    for (int act = random.nextInt(1, 6); act > 0; act--) {
      night.stormy = random.nextBoolean();
      act(night, random);
      glitch(night, random);
      night.run(random.nextInt(20, 400));
    }
    night.stormy = false;
    night.board(2).silent(false);
    return night.run(400).end();
  }

  private static void check(SplittableRandom random) {
    Night night = faultyNight(random);
    Outcome live = night.live();
    Invariants.timeIsExact(night);
    Invariants.everyTriggerIsAccountedFor(night);
    Set<TriggerId> inTurn = night.connector.inTurn;
    Invariants.soundOnesAreFound(
        night, live, t -> t.telescopeId() != 1 && inTurn.contains(TriggerId.of(t)), 2000);
    Invariants.nothingTrueIsDropped(night, live);
    Invariants.noShowerIsDropped(night, live);
    Invariants.aLaterRunAgrees(night, live, random.nextLong(), pick(random, 1, 3, 12));
  }

  @ParameterizedTest(name = "seed {0}")
  @MethodSource("halfOfTheSeeds")
  void noShowerIsDroppedWhateverIsWrongWithTheTiming(long seed) {
    try {
      checkTiming(new SplittableRandom(~seed));
    } catch (AssertionError | RuntimeException e) {
      throw new AssertionError("Repeat with -Dticks.seed=" + seed + ": " + e.getMessage(), e);
    }
  }

  private static void checkTiming(SplittableRandom random) {
    Night night = draw(random);
    night.run(150);
    for (int act = random.nextInt(1, 5); act > 0; act--) {
      night.run(random.nextInt(20, 500));
      night.stormy = random.nextInt(5) == 0;
      if (random.nextInt(4) == 0) {
        act(night, random);
      } else {
        TimingFaults.draw(night, random);
      }
    }
    night.stormy = false;
    night.board(2).silent(false);
    night.run(random.nextInt(100, 1000)).end();

    Outcome live = night.live();
    Invariants.noShowerIsDropped(night, live, TimingFaults.showerNanos(night));
    Invariants.aLaterRunAgrees(night, live, random.nextLong(), pick(random, 1, 3, 12));
    Outcome misinformed =
        new AppModel(TimingFaults.withOneWrongDelay(night.array, random), night.rule)
            .play(night.connector.records);
    Invariants.noShowerIsDropped(night, misinformed, TimingFaults.showerNanos(night));
  }

  private static Night draw(SplittableRandom random) {
    boolean delays = random.nextBoolean();
    boolean trueSky = random.nextBoolean();
    // Air showers light only telescopes that are near each other.
    double metres = trueSky ? 150 : 900;
    TelescopeArray array =
        Telescopes.of(
            random.nextInt(4, 7),
            id ->
                Telescopes.at(
                    id,
                    "MST",
                    random.nextDouble(-metres, metres),
                    random.nextDouble(-metres, metres),
                    delays ? random.nextLong(-100 * MILLIS, 100 * MILLIS) : 0,
                    1));
    Direction pointing = new Direction(random.nextDouble(20, 90), random.nextDouble(360));
    long counters = pick(random, 0L, (1L << 32) - 300);
    Scenario scenario =
        new Scenario(array)
            .seed(random.nextLong())
            .rateHz(pick(random, 40, 400, 3000))
            .pointing(pointing)
            .spiTimeoutShare(0.01)
            .heartbeatsAdvanceBunchCounter(random.nextBoolean())
            .initialCounters(counters, counters, counters, counters == 0 ? 0 : 65_535);
    Rule rule =
        new Rule(trueSky ? Rule.DEFAULT.windowNanos() : 100, 2, Map.of(), Set.of(), pointing);
    Night night = new Night(trueSky ? scenario.trueSky() : scenario, rule);
    night.through(next -> NetworkFaults.drop(storm(night, random), next));
    night.through(
        next ->
            NetworkFaults.duplicate(storm(night, random), random.nextLong(), 100 * MILLIS, next));
    night.through(
        next ->
            NetworkFaults.delay(
                storm(night, random), random.nextLong(), 0, pick(random, 20, 200) * MILLIS, next));
    return night;
  }

  private static Selector storm(Night night, SplittableRandom random) {
    return NetworkFaultsTest.inStorm(
        night, random.nextLong(), pick(random, 0.0, 0.02, 0.2), new AtomicLong());
  }

  private static void act(Night night, SplittableRandom random) {
    SimulatedBoard clock = night.board(1);
    SimulatedBoard other = night.board(2);
    switch (random.nextInt(9)) {
      case 0 -> clock.shiftNextStamp(pick(random, 7200, -7200) * SECONDS);
      case 1 -> clock.shiftClock(pick(random, -5, 5, -86_400, 86_400) * SECONDS);
      case 2 -> clock.timeValid(!clock.isTimeValid());
      case 3 -> other.silent(random.nextBoolean());
      case 4 -> {
        // What a board counts just before a reset is lost without trace if it is not heard.
        calm(night);
        other.reset();
        night.run(random.nextInt(100, 300));
        other.getReady();
      }
      case 5 -> other.throttle(pick(random, 0, 1_000_000));
      case 6, 7 -> {
        boolean clean = random.nextBoolean();
        night.connector.commitOffsets();
        night.run(random.nextInt(30, 100));
        if (clean) {
          night.connector.stop();
        } else {
          night.connector.kill();
        }
        night.run(random.nextInt(10, 600)).connector.start(night.simulation.nowNanos(), clean);
      }
      default -> night.run(100);
    }
  }

  private static void glitch(Night night, SplittableRandom random) {
    // Before a board's first trigger, nothing shows that its time goes on.
    if (random.nextBoolean() && night.published(3) > 0) {
      night.board(3).glitch(CounterGlitch.draw(random));
    }
    if (random.nextInt(4) == 0) {
      night.board(4).alwaysBusy(random.nextBoolean());
    }
  }

  private static void calm(Night night) {
    night.stormy = false;
    night.board(2).silent(false);
    night.run(100);
  }

  @SafeVarargs
  private static <T> T pick(SplittableRandom random, T... choices) {
    return choices[random.nextInt(choices.length)];
  }
}
