package io.ticks.night;

import io.ticks.array.Telescope;
import io.ticks.array.TelescopeArray;
import java.net.Inet4Address;
import java.net.InetAddress;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** Made-up arrays, with ids from 1. */
final class Telescopes {
  private Telescopes() {}

  static TelescopeArray bench(int count) {
    return of(count, id -> at(id, "MST", 0, 0, 0, 1));
  }

  static TelescopeArray of(int count, IntFunction<Telescope> byId) {
    return new TelescopeArray(IntStream.rangeClosed(1, count).mapToObj(byId).toList());
  }

  static Telescope at(
      int id, String type, double north, double west, long delayNanos, int subarray) {
    return Telescope.of(id, (Inet4Address) InetAddress.getLoopbackAddress(), 55_000 + id)
        .withName("", type)
        .withPosition(north, west, 0)
        .withDelayNanos(delayNanos)
        .withSubarray(subarray);
  }
}
