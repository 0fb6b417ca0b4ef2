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
public final class Sky {
  private static final int ONE = 1 << 16;

  private record Slew(int subarray, long taiNanos, Direction direction) {}

  private final List<Telescope> telescopes;
  private final Camera[] cameras;
  private final SplittableRandom random;
  private final Footprint[] footprints;
  private final double[] showersPerTrigger;
  private final double[] eventsPerTrigger;
  private final double mostEventsPerTrigger;
  private final double meanGapNanos;
  private final double pedestalShare;
  private final double muonShare;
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
    footprints = new Footprint[cameras.length];
    showersPerTrigger = new double[cameras.length];
    eventsPerTrigger = new double[cameras.length];
    quietUntilNanos = new long[cameras.length];
    double most = 0;
    for (int i = 0; i < cameras.length; i++) {
      footprints[i] = Footprint.around(i, telescopes, scenario.meanMultiplicity);
      double share = footprints[i].boards().length < 2 ? 0 : scenario.showerShare;
      showersPerTrigger[i] = share / footprints[i].meanMultiplicity();
      eventsPerTrigger[i] = showersPerTrigger[i] + 1 - share;
      most = Math.max(most, eventsPerTrigger[i]);
    }
    mostEventsPerTrigger = most;
    // Dead time swallows some triggers, so offer that many more.
    double offeredHz = scenario.rateHz / (1 - scenario.rateHz * Camera.DEAD_NANOS * 1e-9);
    meanGapNanos = 1e9 / (offeredHz * most * cameras.length);
    pedestalShare = scenario.pedestalShare;
    muonShare = scenario.muonShare;
    busyBelow = (int) Math.round(scenario.busyShare * ONE);
    timeoutBelow = (int) Math.round(scenario.spiTimeoutShare * ONE);
    jitterNanos = scenario.jitterNanos;
    nextNanos = offeredHz == 0 ? Long.MAX_VALUE : fromNanos + gapNanos();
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
      int board = random.nextInt(cameras.length);
      double kind = random.nextDouble() * mostEventsPerTrigger;
      if (kind >= eventsPerTrigger[board] || nextNanos < quietUntilNanos[board]) {
        continue;
      }
      double single = kind - showersPerTrigger[board];
      if (single < 0) {
        shower(footprints[board]);
      } else if (single < pedestalShare) {
        trigger(board, Camera.PEDESTAL);
      } else {
        boolean muon = single < pedestalShare + muonShare;
        trigger(board, Camera.MONO | Camera.LOCAL | (muon ? Camera.MUON : 0));
      }
    }
  }

  private void shower(Footprint footprint) {
    showers++;
    int[] boards = footprint.boards();
    for (int i = 0; i < boards.length && (i < 2 || random.nextDouble() < footprint.growth()); i++) {
      trigger(boards[i], Camera.STEREO | Camera.LOCAL);
    }
  }

  private void trigger(int board, int spi) {
    // One draw gives four 16-bit numbers. The difference of two makes a triangular jitter.
    long bits = random.nextLong();
    long late = ((bits & 0xFFFF) * (jitterNanos + 1)) >> 16;
    long early = ((bits >>> 16 & 0xFFFF) * (jitterNanos + 1)) >> 16;
    int busy = (bits >>> 32 & 0xFFFF) < busyBelow ? Camera.BUSY : 0;
    int word = bits >>> 48 < timeoutBelow ? TriggerClass.SPI_TIMEOUT : spi;
    cameras[board].trigger(nextNanos + late - early, word | busy);
  }

  private long gapNanos() {
    return Math.round(Math.min(-Math.log(1 - random.nextDouble()) * meanGapNanos, 1e17));
  }
}
