package io.ticks.night;

import static org.assertj.core.api.Assertions.assertThat;

import io.ticks.array.Telescope;
import io.ticks.engine.model.ObservationSchedule;
import io.ticks.examples.CameraBuffer;
import io.ticks.gateway.swat.CameraLimits;
import io.ticks.schemas.KeptTrigger;
import io.ticks.schemas.Observation;
import io.ticks.schemas.Verdict;
import io.ticks.simulator.model.SentTrigger;
import io.ticks.swat.CameraServer;
import io.ticks.swat.CameraServer.Event;
import io.ticks.swat.CameraServer.Fate;
import io.ticks.swat.GatewayModel;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.Predicate;

/** A night's topics, played to the gateway and to the example camera, with faults on the way. */
final class SwatNight {
  private static final long VERDICT_WAIT_MILLIS = 8000;
  private static final long MEMORY_MILLIS = 20_000;

  private record Step(long millis, Runnable action) {}

  /** One telescope's two cameras. */
  private static final class Pair implements CameraBuffer.Storage {
    final CameraBuffer example = new CameraBuffer(this);
    final Set<Long> droppedStamps = new HashSet<>();
    final Map<Long, Long> listedIdsByCounter = new HashMap<>();
    final Map<Long, Long> eventIdsByStamp = new HashMap<>();
    final Map<Long, Long> doubtfulIdsByStamp = new HashMap<>();
    CameraServer swat;

    @Override
    public void keep(CameraBuffer.Event event, String reason) {
      Long listed = listedIdsByCounter.get(event.readoutCounter());
      if (listed != null) {
        (reason.equals("in_doubt") ? doubtfulIdsByStamp : eventIdsByStamp)
            .put(event.taiNanos(), listed);
      }
    }

    @Override
    public void drop(CameraBuffer.Event event) {
      droppedStamps.add(event.taiNanos());
    }

    boolean exampleDrops(Event event) {
      return droppedStamps.contains(event.record.stampNanos());
    }
  }

  private final Map<Integer, Pair> pairs = new HashMap<>();
  private final List<Step> steps = new ArrayList<>();
  private final ObservationSchedule schedule = new ObservationSchedule();
  private final SplittableRandom random;
  private final GatewayModel gateway;
  private final LoggedNight topics;
  private final long seed;

  /** {@code byCounter} makes all cameras find events by id, and tells the gateway so. */
  SwatNight(LoggedNight topics, long seed, SplittableRandom random, boolean byCounter) {
    Night night = topics.night;
    this.topics = topics;
    this.seed = seed;
    this.random = random;
    gateway =
        new GatewayModel(
            night.array,
            new CameraLimits(MEMORY_MILLIS, VERDICT_WAIT_MILLIS, byCounter, 0, 1 << 16),
            ConnectorModel.hostMillis(night.simulation.startNanos()) - 300,
            random.nextLong());
    gateway.start();
    for (Telescope telescope : night.array.telescopes()) {
      addCamera(telescope, night.sent, byCounter);
    }
    addInputs();
    addVerdicts();
  }

  private void addCamera(Telescope telescope, List<SentTrigger> sent, boolean byCounter) {
    Pair pair = new Pair();
    pairs.put(telescope.id(), pair);
    pair.swat = new CameraServer(telescope.id(), random.nextBoolean());
    pair.swat.matchesById = byCounter;
    pair.swat.ownCount = pair.swat.client.sends && random.nextBoolean() ? 1L << 40 : -1;
    // Telescope 1's clock may go back. A new gateway that knows neither a camera's ids nor its last
    // request cannot then get past the client, and leaves the events to the camera.
    boolean outOfReach = !byCounter && telescope.id() == 1 && pair.swat.ownCount >= 0;
    pair.swat.client.remembersLast = random.nextBoolean() && !outOfReach;
    pair.swat.client.sendsBacklog = random.nextBoolean();
    gateway.connect(pair.swat);
    long millis = 0;
    for (SentTrigger t : sent) {
      if (t.telescopeId() == telescope.id()) {
        long nanos = t.trueNanos() + Math.min(0, telescope.delayNanos());
        millis = Math.max(millis, ConnectorModel.hostMillis(nanos));
        steps.add(new Step(millis, () -> trigger(pair, t)));
      }
    }
  }

  private static void trigger(Pair pair, SentTrigger t) {
    pair.swat.trigger(t.readoutCounter(), t.taiNanos(), t.busy());
    if (!t.busy()) {
      pair.example.hold(new CameraBuffer.Event(t.readoutCounter(), t.taiNanos(), 0));
    }
  }

  /** Each receiver has a delay of its own. */
  private void addInputs() {
    Map<String, Integer> lags = new HashMap<>();
    for (LoggedNight.Input input : topics.inputs) {
      int lag = lags.computeIfAbsent(input.entry().receiver(), name -> random.nextInt(200));
      steps.add(new Step(input.millis() + lag, () -> gateway.publish(input.entry())));
    }
  }

  /** They may overtake each other, and some may never come. */
  private void addVerdicts() {
    int spreadMillis = random.nextBoolean() ? 1 : 300;
    double lostShare = random.nextInt(3) == 0 ? 0.02 : 0;
    for (int i = 0; i < topics.outcome.verdicts.size(); i++) {
      Verdict verdict = topics.outcome.verdicts.get(i);
      if (random.nextDouble() >= lostShare) {
        long millis = topics.outcome.verdictMillis.get(i) + random.nextInt(spreadMillis);
        steps.add(new Step(millis, () -> publish(verdict)));
      }
    }
  }

  private void publish(Verdict verdict) {
    gateway.publish(verdict);
    Pair pair = pairs.get(verdict.getTelescopeId());
    pair.listedIdsByCounter.clear();
    for (KeptTrigger kept : verdict.getKeep()) {
      pair.listedIdsByCounter.put(kept.getReadoutCounter(), kept.getEventId());
    }
    pair.example.apply(verdict);
  }

  /** The gateway learns of observations as they are published. */
  SwatNight observing(List<InputRecord> records) {
    for (InputRecord record : records) {
      if (record.value() instanceof Observation observation) {
        Runnable read =
            () -> {
              schedule.add(observation);
              gateway.observe(schedule.times());
            };
        steps.add(new Step(record.publishedMillis(), read));
      }
    }
    return this;
  }

  /** At about a board time, a camera closes its connection and comes back for an observation. */
  SwatNight moving(int telescopeId, long nanos, long obsId) {
    CameraServer camera = pairs.get(telescopeId).swat;
    long millis = ConnectorModel.hostMillis(nanos) + random.nextInt(-300, 600);
    steps.add(new Step(millis, () -> gateway.moveOn(camera, obsId, random.nextInt(100))));
    return this;
  }

  CameraServer camera(int telescopeId) {
    return pairs.get(telescopeId).swat;
  }

  /** Plays the night, with connections and the gateway failing until a time. */
  SwatNight play(long calmMillis) {
    for (long millis = gateway.nowMillis + random.nextInt(100, 900); ; ) {
      int length = random.nextInt(10, 600);
      if (millis + length > calmMillis) {
        break;
      }
      addFault(millis, length);
      millis += length + random.nextInt(100, 900);
    }
    steps.sort(Comparator.comparingLong(Step::millis));
    for (Step step : steps) {
      gateway.run(step.millis() - gateway.nowMillis);
      step.action().run();
    }
    gateway.run(VERDICT_WAIT_MILLIS + 500);
    // After many repeats a client may be full, for all that the gateway knows.
    for (int seconds = 0; seconds < 60 && isAnyBehind(); seconds++) {
      gateway.run(1000);
    }
    return this;
  }

  private boolean isAnyBehind() {
    return pairs.keySet().stream().anyMatch(id -> gateway.status(id).getLagMs() > 0);
  }

  private void addFault(long millis, int length) {
    CameraServer camera = pairs.get(random.nextInt(pairs.size()) + 1).swat;
    // What is sent just before the break never arrives.
    steps.add(new Step(millis - random.nextInt(100), () -> gateway.link(camera).stalled = true));
    int kind = random.nextInt(5);
    if (kind < 2) {
      steps.add(new Step(millis, () -> gateway.disconnect(camera, length)));
    } else if (kind == 2) {
      steps.add(new Step(millis, () -> gateway.pause(length)));
      steps.add(new Step(millis + length, () -> gateway.link(camera).stalled = false));
    } else {
      steps.add(new Step(millis, gateway::kill));
      steps.add(new Step(millis + length, gateway::start));
    }
  }

  /** Each camera has kept just what the example keeps, and has been told to drop the rest. */
  void assertExact() {
    assertSafe();
    pairs.forEach(
        (id, pair) -> {
          assertThat(pair.droppedStamps).as("seed %d drops something", seed).isNotEmpty();
          assertNone(pair, "still held", event -> event.fate == Fate.HELD);
          assertNone(
              pair,
              "in doubt, and not under the id that their verdict lists",
              e ->
                  e.eventId
                      != pair.doubtfulIdsByStamp.getOrDefault(e.record.stampNanos(), e.eventId));
        });
  }

  /** No camera has done what the example does not, and it was asked for all that can be named. */
  void assertSafe() {
    pairs.forEach(
        (id, pair) -> {
          assertNone(pair, "dropped", e -> e.fate == Fate.DROPPED && !pair.exampleDrops(e));
          assertNone(pair, "kept", e -> e.fate == Fate.KEPT && pair.exampleDrops(e));
          // A late trigger beside a glitch has no place in the order. The camera is left to keep
          // it.
          boolean allPlaced =
              gateway.log.stream()
                  .noneMatch(line -> line.matches("camera " + id + " .*no place.*"));
          assertNone(
              pair,
              "not asked for",
              e ->
                  allPlaced
                      && e.fate == Fate.HELD
                      && !pair.exampleDrops(e)
                      && topics
                          .publishedStamps
                          .getOrDefault(id, Set.of())
                          .contains(e.record.stampNanos()));
          assertNone(
              pair,
              "under another event id",
              e ->
                  e.fate == Fate.KEPT
                      && e.eventId
                          != pair.eventIdsByStamp.getOrDefault(e.record.stampNanos(), e.eventId));
        });
  }

  private void assertNone(Pair pair, String what, Predicate<Event> wrong) {
    List<Event> found = pair.swat.events.stream().filter(wrong).limit(5).toList();
    assertThat(found)
        .as(
            () ->
                "Repeat with -Dticks.seed=%d. Events of camera %d that were %s, after%n%s%n"
                    .formatted(
                        seed, pair.swat.client.telescopeId, what, String.join("\n", gateway.log)))
        .isEmpty();
  }
}
