package io.ticks.simulator.sky;

import java.util.SplittableRandom;

/** A model of what triggers cameras: one Poisson stream of events, each drawn on its own. */
interface Showers {
  /** The cameras at the time of one event, known by their boards' indices. */
  interface Cameras {
    boolean isSlewing(int board);

    /** Triggers one, so much later than a plane front from its pointing would. */
    void trigger(int board, long lateNanos, int spi);
  }

  double eventsPerSecond();

  /** Plays one event, and says whether it was a shower that lit several cameras. */
  boolean play(SplittableRandom random, Cameras cameras);
}
