package io.ticks.protocol;

import static io.ticks.protocol.BunchLayout.NANOS_PER_SECOND;

import java.net.Inet4Address;
import java.nio.ByteBuffer;
import java.util.HexFormat;

/**
 * One command to a board, which echoes it. The low 4 bits choose the function, the value lies above
 * them, and unused bits are ones. A value out of range is an {@link IllegalArgumentException}.
 */
public record CommandWord(long bits) {
  /** The length of a command's datagram. */
  public static final int BYTES = Long.BYTES;

  /** The grid that external triggers lie on. */
  public static final long TRIGGER_GRID_NANOS = 8;

  /** A board compares 25 bits of an external trigger's second, so times repeat after this many. */
  public static final long TRIGGER_RANGE_SECONDS = 1L << 25;

  /** The throttle value that turns it off. */
  public static final int THROTTLE_OFF = 0xFFFF;

  /** The throttle counts down to zero in these ticks, so a value n lasts n + 1 of them. */
  public static final long THROTTLE_TICK_NANOS = 16;

  private static final int FUNCTION_BITS = 4;
  private static final int TICK_BITS = 28;

  /** What a word does, in the order of the function codes. */
  public enum Function {
    /** GetReady if the value is not zero, else Reset. */
    RUN(4),
    DESTINATION_MAC(48),
    EXTERNAL_TRIGGER(TICK_BITS + 25),
    THROTTLE(16),
    DESTINATION_IP(32),
    SPI(4),
    DESTINATION_PORT(16),
    /** A code that the board's manual does not list. */
    UNKNOWN(60);

    private final long valueMask;

    Function(int valueBits) {
      valueMask = (1L << valueBits) - 1;
    }
  }

  /** Makes a board in Standby start running at the next PPS. */
  public static CommandWord getReady() {
    return of(Function.RUN, 0xF);
  }

  /** Returns a board to Standby, and zeroes its counters. */
  public static CommandWord reset() {
    return of(Function.RUN, 0);
  }

  /** Takes the address in the low 48 bits. */
  public static CommandWord destinationMac(long mac) {
    require(mac >>> 48 == 0, "a MAC address has 48 bits");
    return of(Function.DESTINATION_MAC, mac);
  }

  public static CommandWord destinationIp(Inet4Address address) {
    int bits = ByteBuffer.wrap(address.getAddress()).getInt();
    return of(Function.DESTINATION_IP, Integer.toUnsignedLong(bits));
  }

  public static CommandWord destinationPort(int port) {
    require(port >= 1 && port <= 0xFFFF, "port " + port + " is not between 1 and 65535");
    return of(Function.DESTINATION_PORT, port);
  }

  public static CommandWord spi(boolean on) {
    return of(Function.SPI, on ? 1 : 0);
  }

  /** Keeps a bunch from filling in less than this time, to the nearest 16 ns. */
  public static CommandWord throttle(long nanos) {
    require(
        nanos >= THROTTLE_TICK_NANOS && nanos <= THROTTLE_OFF * THROTTLE_TICK_NANOS,
        "a throttle of " + nanos + " ns is not between 16ns and 1048.56us");
    return of(Function.THROTTLE, (nanos + THROTTLE_TICK_NANOS / 2) / THROTTLE_TICK_NANOS - 1);
  }

  public static CommandWord throttleOff() {
    return of(Function.THROTTLE, THROTTLE_OFF);
  }

  /** Fires the camera at this TAI time since 1970, which must lie on the 8 ns grid. */
  public static CommandWord externalTrigger(long taiNanos) {
    require(
        taiNanos >= 0 && taiNanos % TRIGGER_GRID_NANOS == 0,
        "an external trigger's time must be after 1970 and a multiple of 8 ns");
    long second = taiNanos / NANOS_PER_SECOND % TRIGGER_RANGE_SECONDS;
    long ticks = taiNanos % NANOS_PER_SECOND / TRIGGER_GRID_NANOS;
    return of(Function.EXTERNAL_TRIGGER, second << TICK_BITS | ticks);
  }

  public Function function() {
    Function[] functions = Function.values();
    return functions[Math.min((int) bits & 0xF, functions.length - 1)];
  }

  /** The bits that the function uses. */
  public long value() {
    return bits >>> FUNCTION_BITS & function().valueMask;
  }

  /**
   * For an external trigger, the first time after {@code nowTaiNanos} that has its bits, or {@code
   * Long.MAX_VALUE} if no time has.
   */
  public long triggerTimeAfter(long nowTaiNanos) {
    long nanoseconds = (value() & ((1 << TICK_BITS) - 1)) * TRIGGER_GRID_NANOS;
    if (nanoseconds >= NANOS_PER_SECOND) {
      return Long.MAX_VALUE;
    }
    long cut = (value() >>> TICK_BITS) * NANOS_PER_SECOND + nanoseconds;
    long next = nowTaiNanos + 1;
    return next + Math.floorMod(cut - next, TRIGGER_RANGE_SECONDS * NANOS_PER_SECOND);
  }

  /** The datagram, most significant byte first. */
  public byte[] toBytes() {
    return ByteBuffer.allocate(BYTES).putLong(bits).array();
  }

  /** Sixteen hexadecimal digits. */
  @Override
  public String toString() {
    return HexFormat.of().withUpperCase().toHexDigits(bits);
  }

  @SuppressWarnings("EnumOrdinal") // The enum is declared in the order of the codes.
  private static CommandWord of(Function function, long value) {
    return new CommandWord((~function.valueMask | value) << FUNCTION_BITS | function.ordinal());
  }

  private static void require(boolean condition, String message) {
    if (!condition) {
      throw new IllegalArgumentException(message);
    }
  }
}
