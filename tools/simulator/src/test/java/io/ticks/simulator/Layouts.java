package io.ticks.simulator;

import io.ticks.array.Telescope;
import io.ticks.array.TelescopeArray;
import java.net.Inet4Address;
import java.net.InetAddress;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/** Arrays for tests. */
final class Layouts {
  static final Inet4Address LOOPBACK = (Inet4Address) InetAddress.getLoopbackAddress();

  private Layouts() {}

  /** Telescopes 1 to {@code size}, all in one place. */
  static TelescopeArray bench(int size) {
    return new TelescopeArray(
        IntStream.rangeClosed(1, size).mapToObj(id -> at(id, 0, 0, 0, 0)).toList());
  }

  static Telescope at(int id, double north, double west, double up, long delayNanos) {
    return Telescope.of(id, LOOPBACK, 40_000 + id)
        .withPosition(north, west, up)
        .withDelayNanos(delayNanos);
  }

  /** Two subarrays of mixed types over 2 km, with descending ids and delays of either sign. */
  static TelescopeArray site(SplittableRandom random) {
    return new TelescopeArray(
        IntStream.range(0, random.nextInt(2, 12))
            .mapToObj(
                i ->
                    Telescope.of(100 - i, LOOPBACK, 40_000 + i)
                        .withName("", random.nextBoolean() ? "LST" : "MST")
                        .withPosition(
                            random.nextDouble(-1000, 1000),
                            random.nextDouble(-1000, 1000),
                            random.nextDouble(0, 50))
                        .withDelayNanos(random.nextLong(-20_000_000, 20_000_000))
                        .withSubarray(i % 3 == 2 ? 2 : 1))
            .toList());
  }
}
