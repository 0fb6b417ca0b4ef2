package io.ticks.simulator.sky;

import io.ticks.array.Direction;
import io.ticks.array.Telescope;
import io.ticks.simulator.model.Scenario;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;

/**
 * The true sky. Showers fall evenly on the ground, with a power-law spectrum. A shower's energy is
 * given as its <i>flux</i>: how many showers of at least that energy fall on a square metre in a
 * second. Flux is spread evenly, whatever the spectrum's index, and a telescope triggers below a
 * flux that falls with its distance from the core.
 *
 * <p>Most showers trigger nothing, so only those that do are drawn: first a telescope by its rate,
 * then a shower that it sees. One that an earlier telescope sees too is left to that telescope's
 * draws, so that each has its true rate.
 */
public final class AirShowers implements Showers {
  /** The most by which a shower's front differs from a plane one, within any telescope's reach. */
  public static final long MAX_LATE_NANOS = 400;

  /** Night-sky noise, pedestals and muons, as a share of a telescope's triggers. */
  private static final double SINGLE_SHARE = 0.1;

  /** A hadron's light is patchy, so a telescope misses some showers that are bright enough. */
  private static final double SEEN = 0.75;

  /** The front is a sphere around the shower's maximum. */
  private static final double MAXIMUM_METRES = 10_000;

  private static final double FIELD_RADIANS = Math.toRadians(4);

  /** Cameras see fewer showers far from their axis. This is the mean angle. */
  private static final double OFF_AXIS_RADIANS = Math.toRadians(1.4);

  private final List<Telescope> telescopes;
  private final TelescopeType[] types;
  private final double[] fluxAtCore;
  private final double[] summedHz;
  private final int[] lit;
  private final double pedestalShare;
  private final double muonShare;

  AirShowers(Scenario scenario) {
    telescopes = scenario.telescopes;
    types = telescopes.stream().map(TelescopeType::of).toArray(TelescopeType[]::new);
    double scale = Camera.offeredHz(scenario.rateHz) / meanRateHz(telescopes);
    fluxAtCore = Arrays.stream(types).mapToDouble(t -> t.showerHz / t.areaSquareMetres()).toArray();
    summedHz =
        Arrays.stream(types).mapToDouble(t -> scale * t.showerHz / (1 - SINGLE_SHARE)).toArray();
    Arrays.parallelPrefix(summedHz, Double::sum);
    lit = new int[types.length];
    pedestalShare = scenario.pedestalShare;
    muonShare = scenario.muonShare;
  }

  /** The mean trigger rate that these telescopes have on the sky, with their noise. */
  public static double meanRateHz(List<Telescope> telescopes) {
    return telescopes.stream().mapToDouble(t -> TelescopeType.of(t).showerHz).average().orElse(0)
        / (1 - SINGLE_SHARE);
  }

  @Override
  public double eventsPerSecond() {
    return summedHz[summedHz.length - 1];
  }

  @Override
  public boolean play(SplittableRandom random, Cameras cameras) {
    int found = Arrays.binarySearch(summedHz, random.nextDouble() * eventsPerSecond());
    int board = found < 0 ? -found - 1 : found;
    double kind = random.nextDouble();
    if (cameras.isSlewing(board)) {
      return false;
    }
    if (kind < SINGLE_SHARE) {
      cameras.trigger(board, 0, Camera.singleWord(kind, pedestalShare, muonShare));
      return false;
    }
    double distance = types[board].distanceMetres(random.nextDouble());
    double bearing = random.nextDouble(2 * Math.PI);
    double coreX = telescopes.get(board).x() + distance * StrictMath.cos(bearing);
    double coreY = telescopes.get(board).y() + distance * StrictMath.sin(bearing);
    double flux = random.nextDouble() * threshold(board, coreX, coreY);
    int count = 0;
    for (int other = 0; other < types.length; other++) {
      if (other == board || sees(other, board, flux, coreX, coreY, random)) {
        if (other < board) {
          return false;
        }
        lit[count++] = other;
      }
    }
    light(count, coreX, coreY, random, cameras);
    return count > 1;
  }

  private boolean sees(
      int other, int board, double flux, double coreX, double coreY, SplittableRandom random) {
    return flux < threshold(other, coreX, coreY)
        && telescopes.get(other).subarray() == telescopes.get(board).subarray()
        && random.nextDouble() < SEEN;
  }

  private double threshold(int board, double coreX, double coreY) {
    double x = telescopes.get(board).x() - coreX;
    double y = telescopes.get(board).y() - coreY;
    return fluxAtCore[board] * types[board].falloff(x * x + y * y);
  }

  private void light(
      int count, double coreX, double coreY, SplittableRandom random, Cameras cameras) {
    double offAxis =
        Math.min(FIELD_RADIANS, -OFF_AXIS_RADIANS * StrictMath.log(1 - random.nextDouble()));
    double towards = random.nextDouble(2 * Math.PI);
    double tiltX = offAxis * StrictMath.cos(towards);
    double tiltY = offAxis * StrictMath.sin(towards);
    int word = (count > 1 ? Camera.STEREO : Camera.MONO) | Camera.LOCAL;
    for (int i = 0; i < count; i++) {
      double x = telescopes.get(lit[i]).x() - coreX;
      double y = telescopes.get(lit[i]).y() - coreY;
      double metres = x * tiltX + y * tiltY + (x * x + y * y) / (2 * MAXIMUM_METRES);
      cameras.trigger(lit[i], Math.round(metres / Direction.LIGHT_METRES_PER_NANOSECOND), word);
    }
  }
}
