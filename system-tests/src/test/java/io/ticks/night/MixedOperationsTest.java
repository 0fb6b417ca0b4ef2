package io.ticks.night;

import static io.ticks.night.Night.MILLIS;

import io.ticks.engine.model.Rule;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.LongStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * A night of operations, kills and restarts drawn from a seed. After each, every true coincidence
 * must be found again. Run one with {@code -Dticks.seed=N}, or more with {@code -Dticks.seeds=N}.
 */
class MixedOperationsTest {
  /** A stretch in which all of these telescopes' coincidences are due. */
  private record Calm(String after, long fromNanos, long toNanos, List<Integer> telescopes) {}

  private final List<Calm> calms = new ArrayList<>();
  private final List<String> done = new ArrayList<>();
  private SplittableRandom random;
  private OperatedNight site;
  private ConnectorModel main;
  private int spares;

  static LongStream seeds() {
    return MixedFaultsTest.seeds();
  }

  @ParameterizedTest(name = "seed {0}")
  @MethodSource("seeds")
  void theRightCoincidencesFlowAgainAndNoShowerIsDropped(long seed) {
    random = new SplittableRandom(seed);
    try {
      check();
    } catch (AssertionError | RuntimeException e) {
      throw new AssertionError(
          "Repeat with -Dticks.seed=%d, which did %s: %s".formatted(seed, done, e.getMessage()), e);
    }
  }

  private void check() {
    site = new OperatedNight(random.nextLong(), pick(100, 400), pick(1, 1, 4));
    main = site.named(pick("", "main")).first;
    site.run(200);
    for (int acts = random.nextInt(2, 6); acts > 0; acts--) {
      act();
      calm();
    }
    site.end(500);
    // Whatever the app still waits for will not come.
    for (int wait = 0; wait < 3; wait++) {
      site.app.idle(6000);
      site.run(500);
    }

    for (Calm calm : calms) {
      done.add("checked the time after " + calm.after());
      site.foundAll(
          calm.fromNanos(), calm.toNanos(), t -> calm.telescopes().contains(t.telescopeId()));
    }
    Invariants.noneIsInvented(site.night, site.app.outcome);
    Invariants.noShowerIsDropped(site.night, site.app.outcome);
  }

  private void calm() {
    long fromNanos = site.run(100).nowNanos();
    long toNanos = site.run(400).nowNanos() - 50 * MILLIS;
    calms.add(new Calm(done.get(done.size() - 1), fromNanos, toNanos, main.listed));
  }

  private void act() {
    List<Map.Entry<String, Runnable>> actions =
        List.of(
            Map.entry("restart the task", this::restartTask),
            Map.entry("remove a telescope after a long stop", this::removeTelescope),
            Map.entry("put the connector's clock ahead and back", this::jumpHostClock),
            Map.entry("add and delete a deaf connector", this::addDeafConnector),
            Map.entry("move a board", this::moveBoard),
            Map.entry("fail over to a second receiver", this::failOver),
            Map.entry("delete unread input", this::deleteUnreadInput),
            Map.entry("restart the app", site.app::restart),
            Map.entry("change the window", this::changeWindow),
            Map.entry("set the broker's clock back", () -> site.app.brokerAheadMillis -= 3_600_000),
            Map.entry("send all records again", () -> site.topics.repeatAll(site.nowMillis())),
            Map.entry("pause the connector", this::pause));
    Map.Entry<String, Runnable> action = actions.get(random.nextInt(actions.size()));
    done.add(action.getKey());
    action.getValue().run();
  }

  private void end(ConnectorModel connector) {
    if (random.nextInt(3) == 0) {
      connector.stop();
    } else {
      site.runAndKill(connector, random.nextBoolean());
    }
  }

  private void restartTask() {
    end(main);
    run(10, 600).start(main);
  }

  private void removeTelescope() {
    main.stop();
    site.run(100).app.idle(pick(0, 95_000));
    int removed = pick(1, 1, 3);
    main.listed = site.ids.stream().filter(id -> id != removed).toList();
    site.run(100).start(main);
    site.run(600).app.idle(6000);
    calm();
    main.stop();
    main.listed = site.ids;
    site.run(50).start(main);
  }

  private void jumpHostClock() {
    main.aheadMillis += 37_000;
    run(50, 600);
    main.aheadMillis -= 37_000;
  }

  private void addDeafConnector() {
    ConnectorModel deaf = site.addConnector(pick("", main.receiver, "deaf"));
    deaf.hears = id -> false;
    run(1, 20).start(deaf);
    calm();
    end(deaf);
  }

  private void moveBoard() {
    int moved = random.nextInt(1, 5);
    ConnectorModel other = site.addConnector("");
    other.listed = List.of(moved);
    main.hears = id -> id != moved;
    run(1, 200).start(other);
    calm();
    end(other);
    run(0, 200);
    main.hears = id -> true;
  }

  private void failOver() {
    ConnectorModel spare = site.addConnector("spare" + ++spares);
    spare.aheadMillis = random.nextInt(-20, 20);
    site.start(spare);
    long fromNanos = run(200, 400).nowNanos();
    end(main);
    main = spare;
    calms.add(
        new Calm(
            "the failover itself", fromNanos, run(400, 500).nowNanos() - 50 * MILLIS, site.ids));
  }

  private void deleteUnreadInput() {
    // What the app has read is not deleted, and what waits in it stays there.
    site.topics.appDown = true;
    long fromMillis = site.nowMillis();
    long toMillis = run(200, 1200).nowMillis();
    site.topics.deleteUnreadBefore(random.nextLong(fromMillis, toMillis));
    site.app.restart();
    site.topics.appDown = false;
  }

  private void changeWindow() {
    site.app.restartWith(site.night.array, new Rule(2_000_000, 2, Map.of(), Set.of(), null));

    site.topics.appDown = true;
    run(50, 400).app.restartWith(site.night.array, Rule.DEFAULT);
    site.topics.appDown = false;
  }

  private void pause() {
    site.pause(main);
    run(50, 1500).resume(main);
  }

  private OperatedNight run(int leastMillis, int mostMillis) {
    return site.run(random.nextInt(leastMillis, mostMillis));
  }

  @SafeVarargs
  private <T> T pick(T... choices) {
    return choices[random.nextInt(choices.length)];
  }
}
