package io.ticks.simulator;

import io.ticks.protocol.TriggerClass;
import io.ticks.simulator.model.CounterGlitch;
import io.ticks.simulator.model.DatagramSink;
import io.ticks.simulator.model.Scenario;
import io.ticks.simulator.model.SentTrigger;
import io.ticks.simulator.sky.Camera;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;

/**
 * One emulated board, with no sockets. Its public methods act at the simulation's present time. A
 * change of state or clock first sends the bunch in hand, so every stamped trigger is sent.
 */
public final class SimulatedBoard {
  /** The board's four states, and having no power. */
  public enum State {
    OFF,
    SYNCHRONIZING,
    STANDBY,
    READY,
    RUNNING
  }

  /** How long White Rabbit takes to lock after power-up. */
  public static final long LOCK_NANOS = 500_000_000;

  static final long NEVER = Long.MAX_VALUE;
  private static final long NANOS_PER_SECOND = 1_000_000_000;
  private static final int SPI_BUSY = 1 << 15;

  private final int index;
  private final int telescopeId;
  private final Camera camera;
  private final Buncher buncher;
  private final TriggerLog log;
  private final DatagramSink link;
  private State state = State.RUNNING;
  private long nowNanos;
  private long nextStateNanos = NEVER;
  private long externalStampNanos = NEVER;
  private long clockShiftNanos;
  private long wildStampNanos;
  private long ppsZeroSecond;
  private long deadNanos = Camera.DEAD_NANOS;
  private long deadUntilNanos;
  private long throttleNanos;
  private boolean spiOn = true;
  private boolean timeValid = true;
  private boolean silent;
  private double lossShare;
  // A receiver can date busy triggers only from a read-out one of the same run and clock.
  private boolean needsReadout = true;
  private boolean alwaysBusy;
  private @Nullable CounterGlitch glitch;
  private final List<Long> glitchStampsNanos = new ArrayList<>();
  private long counterDrift;
  private long stamped;
  private long unstamped;

  SimulatedBoard(
      int index,
      Scenario scenario,
      long nowNanos,
      Camera camera,
      TriggerLog log,
      DatagramSink sink) {
    this.index = index;
    this.nowNanos = nowNanos;
    this.camera = camera;
    this.log = log;
    telescopeId = scenario.telescopes.get(index).id();
    buncher = new Buncher(scenario, nowNanos);
    ppsZeroSecond = nowNanos / NANOS_PER_SECOND - scenario.ppsCounter;
    SplittableRandom losses = new SplittableRandom(~scenario.seed + telescopeId).split();
    link =
        (board, taiNanos, datagram, length) -> {
          if (!silent && (lossShare == 0 || losses.nextDouble() >= lossShare)) {
            sink.send(board, taiNanos, datagram, length);
          }
        };
    if (scenario.fromPowerUp) {
      powerUp();
    }
  }

  /** From Standby, starts running at the next PPS. */
  public void getReady() {
    if (state == State.STANDBY) {
      state = State.READY;
      nextStateNanos = nextPpsNanos();
    }
  }

  /** From Ready or Running, returns to Standby and zeroes the counters. */
  public void reset() {
    if (state == State.READY || state == State.RUNNING) {
      enter(State.STANDBY);
      buncher.zeroCounters();
    }
  }

  public void powerOff() {
    enter(State.OFF);
  }

  /** Loses all counters and settings, and reaches Standby after {@link #LOCK_NANOS}. */
  public void powerUp() {
    enter(State.SYNCHRONIZING);
    nextStateNanos = nowNanos + LOCK_NANOS;
    buncher.powerUp(nowNanos);
    throttleNanos = 0;
    spiOn = false;
  }

  /** Keeps a bunch from filling in less than this time; 0 is off. */
  public void throttle(long nanos) {
    throttleNanos = nanos;
  }

  /** Makes the camera miss all for this long from now, and after each trigger. */
  public void deadTime(long nanos) {
    deadNanos = Math.max(Camera.DEAD_NANOS, nanos);
    deadUntilNanos = nowNanos + deadNanos;
  }

  public void spi(boolean on) {
    spiOn = on;
  }

  /**
   * Fires the camera when the board's clock shows this time, if the board is running then. The
   * camera answers at once with a software trigger. It replaces any that is waiting.
   */
  public void externalTrigger(long stampNanos) {
    externalStampNanos = stampNanos > clockNanos() ? stampNanos : NEVER;
  }

  /** While silent, as with a pulled fibre, the board stamps and counts but nothing arrives. */
  public void silent(boolean value) {
    silent = value;
  }

  /** From now on, this share of its datagrams does not arrive. */
  public void lose(double share) {
    lossShare = share;
  }

  /** Whether the board claims to be locked to White Rabbit. */
  public void timeValid(boolean value) {
    timeValid = value;
  }

  /** Makes the clock jump. Shifts add up, and the PPS counter carries on. */
  public void shiftClock(long nanos) {
    flush();
    long before = clockNanos() / NANOS_PER_SECOND;
    clockShiftNanos = Math.max(clockShiftNanos + nanos, -nowNanos);
    ppsZeroSecond += clockNanos() / NANOS_PER_SECOND - before;
    needsReadout = true;
    externalTrigger(externalStampNanos);
    if (state == State.READY) {
      nextStateNanos = nextPpsNanos();
    }
  }

  /** Shifts the next stamp alone, and sends it in a bunch of its own. */
  public void shiftNextStamp(long nanos) {
    flush();
    wildStampNanos = nanos;
    needsReadout = true;
  }

  /** Makes a counter glitch at the next trigger that is stamped. */
  public void glitch(CounterGlitch next) {
    glitch = next;
  }

  /**
   * While set, the camera is busy for every trigger but one that follows a start or a clock jump.
   */
  public void alwaysBusy(boolean value) {
    alwaysBusy = value;
  }

  /** The stamps of the triggers at which a counter has glitched. */
  public List<Long> glitchStampsNanos() {
    return List.copyOf(glitchStampsNanos);
  }

  /** What lasting glitches have added to the counters, through all resets. */
  public long counterDrift() {
    return counterDrift;
  }

  public State state() {
    return state;
  }

  /** What the board's clock shows. */
  public long clockNanos() {
    return nowNanos + clockShiftNanos;
  }

  public boolean isTimeValid() {
    return timeValid && state != State.SYNCHRONIZING;
  }

  /** Whether commands and SNMP requests get through. */
  public boolean isReachable() {
    return state != State.OFF && !silent;
  }

  public long throttleNanos() {
    return throttleNanos;
  }

  public boolean isSpiOn() {
    return spiOn;
  }

  public long readoutCounter() {
    return buncher.readoutCounter();
  }

  public long busyCounter() {
    return buncher.busyCounter();
  }

  /** How many triggers it has stamped, through all resets. */
  public long stamped() {
    return stamped;
  }

  /** How many triggers the throttle has left unstamped, through all resets. */
  public long unstamped() {
    return unstamped;
  }

  /** Runs until a datagram is due and returns that time, or to the limit and returns NEVER. */
  long runUntil(long limitNanos) {
    while (true) {
      long due = state == State.OFF ? NEVER : buncher.dueNanos();
      long external = externalStampNanos == NEVER ? NEVER : externalStampNanos - clockShiftNanos;
      long next = Math.min(Math.min(due, nextStateNanos), Math.min(external, camera.nextNanos()));
      nowNanos = Math.min(next, limitNanos);
      if (next > limitNanos) {
        return NEVER;
      } else if (next == due) {
        return next;
      } else if (next == nextStateNanos) {
        advanceState();
      } else if (next == external) {
        externalStampNanos = NEVER;
        trigger(next - camera.latenessNanos(next), Camera.SOFTWARE);
      } else {
        trigger(camera.nextTrueNanos(), camera.takeSignal());
      }
    }
  }

  void send() {
    buncher.send(index, nowNanos, isTimeValid(), state == State.RUNNING, link);
  }

  private void advanceState() {
    enter(state == State.READY ? State.RUNNING : State.STANDBY);
    ppsZeroSecond = clockNanos() / NANOS_PER_SECOND;
  }

  private void enter(State next) {
    flush();
    state = next;
    nextStateNanos = NEVER;
    needsReadout = true;
    if (next != State.RUNNING) {
      externalStampNanos = NEVER;
    }
  }

  private void flush() {
    if (!buncher.isEmpty()) {
      send();
    }
  }

  private long nextPpsNanos() {
    return nowNanos + NANOS_PER_SECOND - clockNanos() % NANOS_PER_SECOND;
  }

  private void trigger(long trueNanos, int signal) {
    if (state != State.RUNNING || nowNanos < deadUntilNanos) {
      return;
    }
    deadUntilNanos = nowNanos + deadNanos;
    boolean busy = (alwaysBusy || (signal & Camera.BUSY) != 0) && !needsReadout;
    if (!buncher.count(nowNanos, busy, throttleNanos)) {
      unstamped++;
      return;
    }
    int spi = spiOn ? signal & 0xFFFF : TriggerClass.SPI_OFF;
    if (busy && spiOn) {
      spi |= SPI_BUSY;
    }
    int pps = (int) (clockNanos() / NANOS_PER_SECOND - ppsZeroSecond) & 0xFFFF;
    long stamp = Math.max(0, clockNanos() + wildStampNanos);
    if (glitch != null) {
      buncher.miscount(glitch.ofBusyCounter(), glitch.excess());
    }
    buncher.stamp(nowNanos, stamp, timeValid, busy, pps, spi);
    stamped++;
    needsReadout = wildStampNanos != 0;
    if (needsReadout) {
      wildStampNanos = 0;
      buncher.close(nowNanos);
    }
    SentTrigger details =
        log.needsDetails()
            ? new SentTrigger(
                telescopeId,
                stamp,
                trueNanos,
                timeValid,
                busy,
                readoutCounter(),
                busyCounter(),
                pps,
                spi)
            : null;
    log.stamped(index, trueNanos, timeValid, spi, details);
    if (glitch != null) {
      endGlitch(glitch, stamp);
    }
  }

  private void endGlitch(CounterGlitch ended, long stampNanos) {
    glitch = null;
    glitchStampsNanos.add(stampNanos);
    if (ended.lasting()) {
      counterDrift += ended.excess();
    } else {
      buncher.miscount(ended.ofBusyCounter(), -ended.excess());
    }
  }
}
