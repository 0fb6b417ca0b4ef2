package io.ticks.simulator.model;

import io.ticks.array.Target;
import io.ticks.array.Telescope;
import io.ticks.array.TelescopeArray;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * What to simulate. The same scenario always gives the same triggers. The defaults are those of a
 * real run: 80% of triggers come from showers, which light 2.7 telescopes on average.
 */
public final class Scenario {
  /** The highest mean rate of one board. */
  public static final double MAX_RATE_HZ = 1_000_000;

  static final long MAX_JITTER_NANOS = 10_000;
  private static final Duration MAX_DURATION = Duration.ofDays(100);

  public final List<Telescope> telescopes;
  public final Map<Integer, Target> pointings = new HashMap<>();
  public final List<PlannedFault> faults = new ArrayList<>();
  public boolean trueSky;
  public long trackStepNanos = 20_000_000;
  public long seed = 1;
  public double rateHz = 1000;
  public double showerShare = 0.8;
  public double meanMultiplicity = 2.7;
  public double pedestalShare = 0.01;
  public double muonShare;
  public double busyShare = 0.02;
  public double spiTimeoutShare;
  public int jitterNanos = 8;
  public long durationNanos = MAX_DURATION.toNanos();
  public long startTaiNanos = 1_750_000_000_000_000_000L;
  public boolean onHostClock;
  public boolean fromPowerUp;
  public boolean heartbeatsAdvanceBunchCounter = true;
  public long bunchCounter;
  public long readoutCounter;
  public long busyCounter;
  public int ppsCounter;

  public Scenario(TelescopeArray array) {
    telescopes = array.telescopes();
    int size = telescopes.size();
    require(size >= 1 && size <= TelescopeArray.MAX_TELESCOPES, "an array has 1 to 1000 boards");
  }

  public TelescopeArray array() {
    return new TelescopeArray(telescopes);
  }

  public Scenario seed(long value) {
    seed = value;
    return this;
  }

  /** The mean rate of each board, with busy triggers and after dead time. */
  public Scenario rateHz(double value) {
    require(value >= 0 && value <= MAX_RATE_HZ, "a board's rate must be between 0Hz and 1MHz");
    rateHz = value;
    return this;
  }

  /**
   * Air showers take the place of the bench's flat ones. Each type of telescope then has a rate of
   * its own, whose mean over the boards is {@link #rateHz}, and the showers' share and multiplicity
   * follow from the layout.
   */
  public Scenario trueSky() {
    trueSky = true;
    return this;
  }

  /** The share of triggers that come from showers. The others are single-telescope triggers. */
  public Scenario showerShare(double value) {
    showerShare = share(value);
    return this;
  }

  /** How many telescopes a shower lights on average, where its subarray has that many. */
  public Scenario meanMultiplicity(double value) {
    require(value >= 2, "the mean multiplicity must be 2 or more");
    meanMultiplicity = value;
    return this;
  }

  /** The share of all triggers that are pedestals. They are taken from the single triggers. */
  public Scenario pedestalShare(double value) {
    pedestalShare = share(value);
    return this;
  }

  /** The share of all triggers that are single and carry the muon flag, SPI bit 14. */
  public Scenario muonShare(double value) {
    muonShare = share(value);
    return this;
  }

  public Scenario busyShare(double value) {
    busyShare = share(value);
    return this;
  }

  /** The share of triggers whose SPI word the camera sends too late. */
  public Scenario spiTimeoutShare(double value) {
    spiTimeoutShare = share(value);
    return this;
  }

  /** The most by which a stamp is early or late. */
  public Scenario jitterNanos(int value) {
    require(value >= 0 && value <= MAX_JITTER_NANOS, "the jitter must be between 0ns and 10us");
    jitterNanos = value;
    return this;
  }

  /** Where every subarray's showers come from. With none, a front reaches all at once. */
  public Scenario pointing(Target target) {
    telescopes.forEach(telescope -> pointings.put(telescope.subarray(), target));
    return this;
  }

  public Scenario pointing(int subarray, Target target) {
    pointings.put(subarray, target);
    return this;
  }

  /**
   * How often a tracked target moves. The default is as good as smooth. With the engine's own step,
   * corrected times equal the true ones to the nanosecond.
   */
  public Scenario trackStepNanos(long value) {
    require(value > 0, "a track's step must be longer than 0ns");
    trackStepNanos = value;
    return this;
  }

  /** For how long cameras trigger. Heartbeats go on afterwards. */
  public Scenario duration(Duration value) {
    require(
        !value.isNegative() && value.compareTo(MAX_DURATION) <= 0,
        "the duration must be between 0s and 100 days");
    durationNanos = value.toNanos();
    return this;
  }

  /** Give the duration first. */
  public Scenario fault(PlannedFault fault) {
    require(
        telescopes.stream().anyMatch(telescope -> telescope.id() == fault.telescopeId()),
        "the array has no telescope " + fault.telescopeId());
    require(
        fault.from().toNanos() < durationNanos,
        "the run would end before that; make it longer, or the fault earlier");
    Duration until = fault.until();
    require(until == null || until.compareTo(fault.from()) > 0, "it must end after it starts");
    require(
        Math.abs(fault.size()) <= MAX_DURATION.toNanos(), "a clock can step by at most 100 days");
    require(
        fault.kind() != PlannedFault.Kind.LOSS || fault.size() <= 1_000_000_000,
        "a board can lose at most 100%");
    require(
        faults.stream().noneMatch(fault::clashesWith),
        "it meets another such fault of that board; join them");
    faults.add(fault);
    return this;
  }

  public Scenario startTaiNanos(long value) {
    require(value >= 0, "a simulation cannot start before 1970");
    startTaiNanos = value;
    onHostClock = false;
    return this;
  }

  /** Starts at the host's TAI when the simulation is made. Only the stamps' origin changes. */
  public Scenario onHostClock() {
    onHostClock = true;
    return this;
  }

  /** Boards start as at power-up, and not already running. */
  public Scenario fromPowerUp(boolean value) {
    fromPowerUp = value;
    return this;
  }

  /** If not, a heartbeat repeats the counter of the last bunch that held triggers. */
  public Scenario heartbeatsAdvanceBunchCounter(boolean value) {
    heartbeatsAdvanceBunchCounter = value;
    return this;
  }

  /** Every running board's counters before its first datagram and trigger. */
  public Scenario initialCounters(long bunch, long readout, long busy, int pps) {
    bunchCounter = bunch;
    readoutCounter = readout;
    busyCounter = busy;
    ppsCounter = pps;
    return this;
  }

  private static double share(double value) {
    require(value >= 0 && value <= 1, "a share must be between 0 and 1");
    return value;
  }

  private static void require(boolean condition, String message) {
    if (!condition) {
      throw new IllegalArgumentException(message);
    }
  }
}
