package io.ticks.night;

import static io.ticks.night.Night.MILLIS;
import static io.ticks.night.ObservedNight.at;
import static org.assertj.core.api.Assertions.assertThat;

import io.ticks.engine.model.Policy;
import io.ticks.simulator.NetworkFaults;
import io.ticks.swat.CameraClient.Accept;
import io.ticks.swat.GatewayModel;
import io.ticks.swat.SteadySite;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.LongStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Cameras that speak SWAT's protocol beside the example camera, through nights drawn from a seed.
 * Each night is played several times, with other cameras, reconnects and kills of the gateway.
 */
class SwatNightTest {
  private static final int PLAYS = 4;

  static LongStream fewSeeds() {
    return seeds().limit((seeds().count() + 9) / 10);
  }

  static LongStream someSeeds() {
    return seeds().limit((seeds().count() + 2) / 3);
  }

  static LongStream seeds() {
    return MixedFaultsTest.seeds().limit((MixedFaultsTest.seeds().count() + 9) / 10);
  }

  @ParameterizedTest(name = "seed {0}")
  @MethodSource("seeds")
  void aCameraKeepsExactlyWhatTheExampleKeeps(long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    OperatedNight site = new OperatedNight(seed, 500, 1 + 2 * random.nextInt(2)).named("a");
    site.night.through(
        next ->
            NetworkFaults.delay(
                NetworkFaultsTest.inStorm(site.night, seed, 0.1, new AtomicLong()),
                seed,
                0,
                100 * MILLIS,
                NetworkFaults.drop(
                    NetworkFaultsTest.inStorm(site.night, ~seed, 0.05, new AtomicLong()), next)));
    List<ConnectorModel> receivers = new ArrayList<>(List.of(site.first));
    if (random.nextBoolean()) {
      receivers.add(site.addConnector("b"));
      site.start(receivers.get(1));
    }
    List<InputRecord> records = new ArrayList<>();
    run(site, receivers, 200, records);
    for (int acts = random.nextInt(1, 5); acts > 0; acts--) {
      ConnectorModel receiver = receivers.get(random.nextInt(receivers.size()));
      int act = random.nextInt(4);
      site.night.stormy = act == 0;
      receiver.hears = id -> act != 1 || id != 2;
      site.topics.appDown = act == 2;
      if (act == 3) {
        receiver.stop();
      }
      run(site, receivers, random.nextInt(20, 400), records);
      site.night.stormy = false;
      receiver.hears = id -> true;
      site.topics.appDown = false;
      if (act == 3) {
        site.start(receiver);
      }
      run(site, receivers, random.nextInt(20, 300), records);
    }
    long calmMillis = site.nowMillis() + 200;
    run(site, receivers, 1000, records);
    site.night.simulation.endTriggers();
    long endNanos = site.nowNanos() - 50 * MILLIS;
    // The app may wait 5 s for a receiver.
    for (int turns = 0; turns < 14 && !hasVerdictAfter(site, endNanos); turns++) {
      run(site, receivers, 500, records);
    }
    run(site, receivers, 500, records);

    LoggedNight topics = new LoggedNight(site.night, records, site.app.outcome);
    for (int play = 0; play < PLAYS; play++) {
      new SwatNight(topics, seed, random, true).play(calmMillis).assertExact();
    }
  }

  /** With wrong clocks and counters the gateway may have to leave events to the camera. */
  @ParameterizedTest(name = "seed {0}")
  @MethodSource("seeds")
  void whateverIsWrongNoCameraDropsWhatTheExampleKeeps(long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    Night night = MixedFaultsTest.faultyNight(random);
    Outcome outcome =
        new AppModel(night.array, night.rule, Policy.DEFAULT, 1 + 2 * random.nextInt(2))
            .play(night.connector.records);
    LoggedNight topics = new LoggedNight(night, night.connector.records, outcome);
    for (int play = 0; play < PLAYS; play++) {
      new SwatNight(topics, seed, random, false).play(night.connector.nowMillis()).assertSafe();
    }
  }

  /**
   * Telescope 3 moves to subarray 2. Subarray 1 stops, and starts again after a gap. Its cameras
   * connect for queued observations and overstay ended ones; camera 6 names none.
   */
  @ParameterizedTest(name = "seed {0}")
  @MethodSource("fewSeeds")
  void camerasThatFollowObservationsKeepExactlyWhatTheExampleKeeps(long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    ObservedNight observed = new ObservedNight(seed, 500, 100);
    long moveNanos = at(1500 + random.nextDouble(100));
    long againNanos = at(2700);
    observed.start(observed.settings(11, 1, at(-200), 1, 2, 3), moveNanos);
    observed.start(observed.settings(21, 2, at(600), 4, 5, 6), moveNanos);
    observed.stop(1, moveNanos);
    observed.start(observed.settings(22, 2, moveNanos, 3, 4, 5, 6), Long.MAX_VALUE);
    observed.start(observed.settings(12, 1, againNanos, 1, 2), Long.MAX_VALUE);
    observed.night.run(4500).end();
    Outcome outcome = observed.live();
    List<InputRecord> records = observed.night.connector.records;
    LoggedNight topics = new LoggedNight(observed.night, records, outcome);

    for (int play = 0; play < PLAYS; play++) {
      SwatNight night = new SwatNight(topics, seed, random, true).observing(records);
      for (int id = 1; id <= 5; id++) {
        night.moving(id, at(0), id <= 3 ? 11 : 21);
        night.moving(id, id <= 2 ? againNanos : moveNanos, id <= 2 ? 12 : 22);
      }
      night.play(play == 0 ? 0 : ConnectorModel.hostMillis(at(3800))).assertExact();
      assertThat(night.camera(1).client.accept).isEqualTo(new Accept(1, 0, 12));
      assertThat(night.camera(3).client.accept).isEqualTo(new Accept(2, 0, 22));
    }
  }

  /** Faults of up to a minute, which leave the camera owed far more than its client holds. */
  @ParameterizedTest(name = "seed {0}")
  @MethodSource("someSeeds")
  void aSlowCameraKeepsEveryShowerThroughPausesAndOutages(long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    int showerHertz = random.nextInt(200, 600);
    SteadySite site =
        new SteadySite(
                seed, showerHertz * random.nextDouble(1.1, 1.5), showerHertz, random.nextBoolean())
            .reading(random.nextBoolean() ? 1.2 : random.nextDouble(1.2, 5));
    site.camera.client.remembersLast = random.nextBoolean();
    site.camera.client.sendsBacklog = random.nextBoolean();
    // A client that lost its queue, and then discarded the repeats, could be helped by no server.
    site.camera.client.forgetsQueue = random.nextBoolean() && !site.camera.client.remembersLast;
    // Until its first verdicts a camera has no steady rate.
    GatewayModel gateway = site.run(3000).gateway;
    for (int faults = random.nextInt(2, 5); faults > 0; faults--) {
      site.run(random.nextInt(100, random.nextBoolean() ? 1500 : 20_000));
      int millis = random.nextInt(100, random.nextBoolean() ? 5000 : 60_000);
      switch (random.nextInt(6)) {
        case 0 -> gateway.pause(millis);
        case 1 -> site.appDown = true;
        case 2 -> gateway.stop();
        case 3 -> gateway.kill();
        case 4 -> site.kafkaDown = true;
        default -> {
          gateway.link(site.camera).stalled = true;
          site.run(random.nextInt(8000));
          gateway.disconnect(site.camera, millis);
        }
      }
      site.run(millis);
      site.appDown = false;
      site.kafkaDown = false;
      if (!gateway.isRunning()) {
        gateway.start();
      }
    }
    site.run(2000).finish().assertAllShowersKept();
  }

  private static boolean hasVerdictAfter(OperatedNight site, long nanos) {
    return site.app.outcome.verdicts.stream().anyMatch(v -> Outcome.endNanos(v) > nanos);
  }

  private static void run(
      OperatedNight site, List<ConnectorModel> receivers, long millis, List<InputRecord> copy) {
    site.night.run(millis);
    receivers.forEach(receiver -> copy.addAll(receiver.records));
    site.run(0);
  }
}
