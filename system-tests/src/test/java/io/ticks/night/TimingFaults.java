package io.ticks.night;

import io.ticks.array.Direction;
import io.ticks.array.Telescope;
import io.ticks.array.TelescopeArray;
import io.ticks.simulator.SimulatedBoard;
import java.util.List;
import java.util.SplittableRandom;

/** Wrong clocks, delays and pointings of any size and sign, drawn from a seed. */
final class TimingFaults {
  /** A glitch that costs fewer than about a dozen coincidences cannot be seen. */
  private static final int GLITCH_TRIGGERS = 100;

  private TimingFaults() {}

  /**
   * Triggers this close together must be kept. Proof lets an offset of up to about half the window
   * pass, so a wider shower may be parted.
   */
  static long showerNanos(Night night) {
    return night.rule.windowNanos() / 4;
  }

  static void draw(Night night, SplittableRandom random) {
    // One board, or a group that hangs on the same switch.
    int first = random.nextInt(night.array.telescopes().size() - 1);
    List<SimulatedBoard> boards =
        night.simulation.boards().subList(first, first + random.nextInt(1, 3));
    switch (random.nextInt(4)) {
      case 0 -> shift(boards, anySize(random, 100 * Night.SECONDS));
      case 1 -> {
        long nanos = anySize(random, Night.SECONDS);
        long until = boards.get(0).stamped() + GLITCH_TRIGGERS;
        shift(boards, nanos);
        for (int step = 0; step < 500 && boards.get(0).stamped() < until; step++) {
          night.run(10);
        }
        shift(boards, -nanos);
      }
      case 2 -> {
        long nanos = anySize(random, 1000);
        for (int step = random.nextInt(5, 80); step > 0; step--) {
          shift(boards, nanos);
          night.run(10);
        }
      }
      default ->
          night.simulation.point(
              1,
              night.simulation.nowNanos() + 110 * Night.MILLIS,
              new Direction(random.nextDouble(20, 90), random.nextDouble(360)));
    }
  }

  static TelescopeArray withOneWrongDelay(TelescopeArray array, SplittableRandom random) {
    int id = 1 + random.nextInt(array.telescopes().size());
    long limit = Telescope.MAX_DELAY_NANOS;
    long error = anySize(random, limit);
    return new TelescopeArray(
        array.telescopes().stream()
            .map(
                t ->
                    t.id() == id
                        ? t.withDelayNanos(
                            Math.max(-limit, Math.min(limit, t.delayNanos() + error)))
                        : t)
            .toList());
  }

  private static void shift(List<SimulatedBoard> boards, long nanos) {
    boards.forEach(board -> board.shiftClock(nanos));
  }

  /** Each order of magnitude is as likely as any other. */
  private static long anySize(SplittableRandom random, long mostNanos) {
    return (random.nextBoolean() ? 1 : -1)
        * Math.round(Math.pow((double) mostNanos, random.nextDouble()));
  }
}
