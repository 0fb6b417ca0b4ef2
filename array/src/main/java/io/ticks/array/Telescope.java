package io.ticks.array;

import java.net.Inet4Address;

/**
 * One row of the array file.
 *
 * @param address the address that its board sends from
 * @param port the UDP port that its board sends to
 * @param name such as {@code LSTN-01}, or empty
 * @param type such as {@code LST}, or empty
 * @param x metres north
 * @param y metres west
 * @param z metres up
 * @param delayNanos how late its stamps are
 */
public record Telescope(
    int id,
    Inet4Address address,
    int port,
    String name,
    String type,
    double x,
    double y,
    double z,
    long delayNanos,
    int subarray) {

  /** The port that a board sends to until it is told otherwise. */
  public static final int DEFAULT_PORT = 55000;

  /** The largest fixed delay, of either sign: 100 ms. */
  public static final long MAX_DELAY_NANOS = 100_000_000;

  /** The largest coordinate, of either sign. */
  public static final double MAX_COORDINATE_METRES = 100_000;
}
