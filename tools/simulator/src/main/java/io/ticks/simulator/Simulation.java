package io.ticks.simulator;

import io.ticks.array.Direction;
import io.ticks.array.Telescope;
import io.ticks.array.TelescopeArray;
import io.ticks.protocol.LeapSeconds;
import io.ticks.simulator.model.DatagramSink;
import io.ticks.simulator.model.Scenario;
import io.ticks.simulator.model.SentTrigger;
import io.ticks.simulator.model.TrueCoincidence;
import io.ticks.simulator.model.TruthRule;
import io.ticks.simulator.sky.AirShowers;
import io.ticks.simulator.sky.Camera;
import io.ticks.simulator.sky.Sky;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * An array's sky, cameras and boards, on a clock that the caller advances. What they send does not
 * depend on the size of the steps. It is for one thread at a time.
 */
public final class Simulation {
  private static final long STEP_NANOS = 2_000_000;

  private final List<Telescope> telescopes;
  private final DatagramSink sink;
  private final TriggerLog log = new TriggerLog();
  private final Sky sky;
  private final SimulatedBoard[] boards;
  private final long[] dueNanos;
  private final boolean onHostClock;
  private final long startNanos;
  // A trigger reaches its board at most this long before, or after, its event.
  private final long earliestNanos;
  private final long latestNanos;
  private final FaultPlan faults;
  private long skyEndNanos;
  private long nowNanos;

  public Simulation(Scenario scenario, DatagramSink sink) {
    this.sink = sink;
    telescopes = scenario.telescopes;
    onHostClock = scenario.onHostClock;
    startNanos =
        onHostClock ? LeapSeconds.system().taiNanos(Instant.now()) : scenario.startTaiNanos;
    nowNanos = startNanos;
    faults = new FaultPlan(scenario.faults, startNanos);
    Camera[] cameras = new Camera[telescopes.size()];
    boards = new SimulatedBoard[cameras.length];
    dueNanos = new long[cameras.length];
    for (int i = 0; i < cameras.length; i++) {
      Telescope telescope = telescopes.get(i);
      cameras[i] =
          new Camera(
              telescope, scenario.pointings.get(telescope.subarray()), scenario.trackStepNanos);
      boards[i] = new SimulatedBoard(i, scenario, startNanos, cameras[i], log, sink);
    }
    long spread =
        Arrays.stream(cameras).mapToLong(Camera::reachNanos).max().orElseThrow()
            + (scenario.trueSky ? AirShowers.MAX_LATE_NANOS : 0)
            + scenario.jitterNanos
            + 1;
    var delays = telescopes.stream().mapToLong(Telescope::delayNanos).summaryStatistics();
    earliestNanos = spread + Math.max(0, -delays.getMin());
    latestNanos = spread + Math.max(0, delays.getMax());
    sky = new Sky(scenario, cameras, startNanos + earliestNanos, spread);
    skyEndNanos = startNanos + earliestNanos + scenario.durationNanos;
  }

  /** The mean rate of an array's boards on the true sky, as CTAO's simulation gives it. */
  public static double trueRateHz(TelescopeArray array) {
    return AirShowers.meanRateHz(array.telescopes());
  }

  /** Runs a scenario that has a duration, with no faults and nothing sent, for its truth. */
  public static Truth truthOf(Scenario scenario, TruthRule rule) {
    Simulation simulation = new Simulation(scenario, (board, taiNanos, datagram, length) -> {});
    Truth truth = simulation.track(rule);
    simulation.runToEnd();
    return truth;
  }

  /** Reports every trigger as it is stamped, in each board's order. */
  public void onTrigger(Consumer<SentTrigger> listener) {
    log.add(listener);
  }

  /** Counts true coincidences from now on, with no allocation per trigger. */
  public Truth track(TruthRule rule) {
    return addTruth(rule, null);
  }

  /** Also reports them, in each subarray's order and in batches. All are out once finished. */
  public Truth track(TruthRule rule, Consumer<TrueCoincidence> listener) {
    return addTruth(rule, listener);
  }

  private Truth addTruth(TruthRule rule, @Nullable Consumer<TrueCoincidence> listener) {
    Truth truth = new Truth(telescopes, rule, startNanos, listener);
    log.add(truth, listener != null);
    return truth;
  }

  public List<Telescope> telescopes() {
    return telescopes;
  }

  /** The boards, in the array's order. */
  public List<SimulatedBoard> boards() {
    return List.of(boards);
  }

  public SimulatedBoard board(int telescopeId) {
    for (int i = 0; i < boards.length; i++) {
      if (telescopes.get(i).id() == telescopeId) {
        return boards[i];
      }
    }
    throw new IllegalArgumentException("the array has no telescope " + telescopeId);
  }

  /**
   * Turns a subarray. It does not trigger for the few microseconds that a front takes to cross it.
   * Showers are made ahead by the most negative delay, so give at least that much notice.
   */
  public void point(int subarray, long fromTaiNanos, Direction direction) {
    sky.point(subarray, fromTaiNanos, direction);
  }

  public long startNanos() {
    return startNanos;
  }

  /** The true TAI that the simulation has reached. */
  public long nowNanos() {
    return nowNanos;
  }

  /** How many triggers all boards have stamped. */
  public long stamped() {
    return Arrays.stream(boards).mapToLong(SimulatedBoard::stamped).sum();
  }

  /** How many showers have fallen, seen or not. */
  public long showers() {
    return sky.showers();
  }

  /** Ends showers and noise now, whatever the scenario's duration. */
  public void endTriggers() {
    skyEndNanos = Math.min(skyEndNanos, nowNanos + earliestNanos);
  }

  /** Whether the triggers have ended, and each board has sent its last one and a heartbeat. */
  public boolean isFinished() {
    return nowNanos >= finishNanos();
  }

  public void runToEnd() {
    advanceTo(finishNanos());
  }

  public void advanceBy(long nanos) {
    advanceTo(nowNanos + nanos);
  }

  /** Sends every datagram that is due up to and at this true time. */
  public void advanceTo(long taiNanos) {
    while (nowNanos < taiNanos) {
      step(Math.min(Math.min(taiNanos, faults.nextNanos()), nowNanos + STEP_NANOS));
      faults.playUntil(nowNanos, this::board);
    }
  }

  boolean isOnHostClock() {
    return onHostClock;
  }

  /** For how long cameras have triggered. */
  long triggeringNanos() {
    return Math.min(nowNanos, skyEndNanos - earliestNanos) - startNanos;
  }

  private long finishNanos() {
    return skyEndNanos + latestNanos + 3 * Buncher.TIMEOUT_NANOS;
  }

  private void step(long limitNanos) {
    sky.runUntil(Math.min(skyEndNanos, limitNanos + earliestNanos));
    for (int i = 0; i < boards.length; i++) {
      dueNanos[i] = boards[i].runUntil(limitNanos);
    }
    for (int first = firstDue(); dueNanos[first] != SimulatedBoard.NEVER; first = firstDue()) {
      boards[first].send();
      dueNanos[first] = boards[first].runUntil(limitNanos);
    }
    nowNanos = limitNanos;
    sink.advanceTo(nowNanos);
    for (Truth truth : log.truths()) {
      truth.completeBefore(nowNanos - latestNanos);
      if (isFinished()) {
        truth.settle();
      }
    }
  }

  private int firstDue() {
    int first = 0;
    for (int i = 1; i < dueNanos.length; i++) {
      if (dueNanos[i] < dueNanos[first]) {
        first = i;
      }
    }
    return first;
  }
}
