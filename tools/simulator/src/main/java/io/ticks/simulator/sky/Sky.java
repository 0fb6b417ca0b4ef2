package io.ticks.simulator.sky;

import io.ticks.array.Direction;
import io.ticks.array.Telescope;
import io.ticks.protocol.TriggerClass;
import io.ticks.simulator.model.Scenario;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.SplittableRandom;

/** Showers, noise and pedestals as one Poisson stream in true time, fed to the cameras. */
public final class Sky implements Showers.Cameras {
  private static final int ONE = 1 << 16;

  private record Slew(int subarray, long taiNanos, Direction direction) {}

  private final List<Telescope> telescopes;
  private final Camera[] cameras;
  private final SplittableRandom random;
  private final Showers model;
  private final double meanGapNanos;
  private final int busyBelow;
  private final int timeoutBelow;
  private final int jitterNanos;
  private final long slewNanos;
  private final long[] quietUntilNanos;
  private final PriorityQueue<Slew> slews =
      new PriorityQueue<>(Comparator.comparingLong(Slew::taiNanos));
  private long nextNanos;
  private long showers;

  /** Takes {@code slewNanos} as the most by which a front and its jitter can shift a trigger. */
  public Sky(Scenario scenario, Camera[] cameras, long fromNanos, long slewNanos) {
    telescopes = scenario.telescopes;
    this.cameras = cameras;
    this.slewNanos = slewNanos;
    random = new SplittableRandom(scenario.seed);
    model = scenario.trueSky ? new AirShowers(scenario) : new FlatShowers(scenario);
    quietUntilNanos = new long[cameras.length];
    meanGapNanos = 1e9 / model.eventsPerSecond();
    busyBelow = (int) Math.round(scenario.busyShare * ONE);
    timeoutBelow = (int) Math.round(scenario.spiTimeoutShare * ONE);
    jitterNanos = scenario.jitterNanos;
    nextNanos = scenario.rateHz == 0 ? Long.MAX_VALUE : fromNanos + gapNanos();
  }

  public long showers() {
    return showers;
  }

  public void point(int subarray, long fromTaiNanos, Direction direction) {
    slews.add(new Slew(subarray, fromTaiNanos, direction));
  }

  /** Gives the cameras every event before this true time. */
  public void runUntil(long trueNanos) {
    while (!slews.isEmpty() && slews.peek().taiNanos() - slewNanos <= trueNanos) {
      Slew slew = slews.remove();
      makeEventsBefore(slew.taiNanos() - slewNanos);
      for (int i = 0; i < cameras.length; i++) {
        if (telescopes.get(i).subarray() == slew.subarray()) {
          cameras[i].point(slew.direction());
          // No front straddles the change, so no trigger's pointing is open to doubt.
          quietUntilNanos[i] = slew.taiNanos() + slewNanos;
        }
      }
    }
    makeEventsBefore(trueNanos);
  }

  private void makeEventsBefore(long trueNanos) {
    for (; nextNanos < trueNanos; nextNanos += gapNanos()) {
      showers += model.play(random, this) ? 1 : 0;
    }
  }

  @Override
  public boolean isSlewing(int board) {
    return nextNanos < quietUntilNanos[board];
  }

  @Override
  public void trigger(int board, long lateNanos, int spi) {
    // One draw gives four 16-bit numbers. The difference of two makes a triangular jitter.
    long bits = random.nextLong();
    long late = ((bits & 0xFFFF) * (jitterNanos + 1)) >> 16;
    long early = ((bits >>> 16 & 0xFFFF) * (jitterNanos + 1)) >> 16;
    int busy = (bits >>> 32 & 0xFFFF) < busyBelow ? Camera.BUSY : 0;
    int word = bits >>> 48 < timeoutBelow ? TriggerClass.SPI_TIMEOUT : spi;
    cameras[board].trigger(nextNanos + lateNanos + late - early, word | busy);
  }

  private long gapNanos() {
    return Math.round(Math.min(-Math.log(1 - random.nextDouble()) * meanGapNanos, 1e17));
  }
}
