package io.ticks.simulator.sky;

import io.ticks.simulator.model.Scenario;
import java.util.SplittableRandom;

/** A test bench: all boards have one rate, and a shower lights its telescopes at one instant. */
final class FlatShowers implements Showers {
  private final Footprint[] footprints;
  private final double[] showersPerTrigger;
  private final double[] eventsPerTrigger;
  private final double mostEventsPerTrigger;
  private final double offeredHz;
  private final double pedestalShare;
  private final double muonShare;

  FlatShowers(Scenario scenario) {
    int boards = scenario.telescopes.size();
    footprints = new Footprint[boards];
    showersPerTrigger = new double[boards];
    eventsPerTrigger = new double[boards];
    double most = 0;
    for (int i = 0; i < boards; i++) {
      footprints[i] = Footprint.around(i, scenario.telescopes, scenario.meanMultiplicity);
      double share = footprints[i].boards().length < 2 ? 0 : scenario.showerShare;
      showersPerTrigger[i] = share / footprints[i].meanMultiplicity();
      eventsPerTrigger[i] = showersPerTrigger[i] + 1 - share;
      most = Math.max(most, eventsPerTrigger[i]);
    }
    mostEventsPerTrigger = most;
    offeredHz = Camera.offeredHz(scenario.rateHz);
    pedestalShare = scenario.pedestalShare;
    muonShare = scenario.muonShare;
  }

  @Override
  public double eventsPerSecond() {
    return offeredHz * mostEventsPerTrigger * footprints.length;
  }

  @Override
  public boolean play(SplittableRandom random, Cameras cameras) {
    int board = random.nextInt(footprints.length);
    double kind = random.nextDouble() * mostEventsPerTrigger;
    if (kind >= eventsPerTrigger[board] || cameras.isSlewing(board)) {
      return false;
    }
    double single = kind - showersPerTrigger[board];
    if (single >= 0) {
      cameras.trigger(board, 0, Camera.singleWord(single, pedestalShare, muonShare));
      return false;
    }
    int[] boards = footprints[board].boards();
    double growth = footprints[board].growth();
    for (int i = 0; i < boards.length && (i < 2 || random.nextDouble() < growth); i++) {
      cameras.trigger(boards[i], 0, Camera.STEREO | Camera.LOCAL);
    }
    return true;
  }
}
