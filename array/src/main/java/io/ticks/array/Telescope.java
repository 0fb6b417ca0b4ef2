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
 * @param commandPort the UDP port on which its board takes commands
 * @param snmpPort the UDP port of its board's SNMP agent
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
    int subarray,
    int commandPort,
    int snmpPort) {

  /** The port on which a real board takes commands. */
  public static final int DEFAULT_COMMAND_PORT = 55010;

  /** The port of a real board's SNMP agent. */
  public static final int DEFAULT_SNMP_PORT = 161;

  /** The port that a board sends to until it is told otherwise. */
  public static final int DEFAULT_PORT = 55000;

  /** The largest fixed delay, of either sign: 100 ms. */
  public static final long MAX_DELAY_NANOS = 100_000_000;

  /** The largest coordinate, of either sign. */
  public static final double MAX_COORDINATE_METRES = 100_000;

  /** A telescope that has the array file's default in every other column. */
  public static Telescope of(int id, Inet4Address address, int port) {
    return new Telescope(
        id, address, port, "", "", 0, 0, 0, 0, 1, DEFAULT_COMMAND_PORT, DEFAULT_SNMP_PORT);
  }

  /** This telescope with another name and type. */
  public Telescope withName(String name, String type) {
    return new Telescope(
        id, address, port, name, type, x, y, z, delayNanos, subarray, commandPort, snmpPort);
  }

  /** This telescope in another subarray. */
  public Telescope withSubarray(int subarray) {
    return new Telescope(
        id, address, port, name, type, x, y, z, delayNanos, subarray, commandPort, snmpPort);
  }

  /** This telescope with a board that sends from another address, to another port. */
  public Telescope withBoard(Inet4Address address, int port) {
    return new Telescope(
        id, address, port, name, type, x, y, z, delayNanos, subarray, commandPort, snmpPort);
  }

  /** This telescope at another place, in metres north, west and up. */
  public Telescope withPosition(double x, double y, double z) {
    return new Telescope(
        id, address, port, name, type, x, y, z, delayNanos, subarray, commandPort, snmpPort);
  }

  /** This telescope with another fixed delay. */
  public Telescope withDelayNanos(long delayNanos) {
    return new Telescope(
        id, address, port, name, type, x, y, z, delayNanos, subarray, commandPort, snmpPort);
  }
}
