package io.ticks.control;

import io.ticks.errors.InputException;
import java.net.Inet4Address;
import java.net.InetAddress;
import java.net.NetworkInterface;
import java.net.SocketException;
import java.net.UnknownHostException;
import java.nio.ByteBuffer;
import java.util.HexFormat;
import java.util.OptionalLong;
import java.util.regex.Pattern;

/** IPv4 and MAC addresses as people write them, and as a board derives them. */
public final class Addresses {
  private static final String OCTET = "(25[0-5]|2[0-4]\\d|1\\d\\d|[1-9]?\\d)";
  private static final Pattern IPV4 = Pattern.compile("(" + OCTET + "\\.){3}" + OCTET);
  private static final Pattern HOST_NAME = Pattern.compile("(?!0[xX])(?=.*[a-zA-Z])[\\w.-]{1,253}");
  private static final Pattern MAC =
      Pattern.compile(
          "(\\p{XDigit}{2}[:-]){5}\\p{XDigit}{2}|(\\p{XDigit}{4}\\.){2}\\p{XDigit}{4}|\\p{XDigit}{12}");
  // Loopback has no MAC address, and a board takes zero as none.
  private static final long LOOPBACK_MAC = 0x02_00_00_00_00_01L;

  private Addresses() {}

  /** Four numbers only: the JDK would also read "10.10.3" as 10.10.0.3. */
  public static Inet4Address ip(String text) {
    if (!IPV4.matcher(text).matches()) {
      throw new InputException(
          "'" + text + "' is not an IPv4 address; write four numbers from 0 to 255, with points.");
    }
    int bits = 0;
    for (String octet : text.split("\\.", -1)) {
      bits = bits << 8 | Integer.parseInt(octet);
    }
    if (bits >>> 24 == 0 || bits >>> 24 >= 224) {
      throw new InputException(text + " is not the address of one host; give a unicast address.");
    }
    return ip(bits);
  }

  public static Inet4Address ip(int bits) {
    try {
      return (Inet4Address) InetAddress.getByAddress(ByteBuffer.allocate(4).putInt(bits).array());
    } catch (UnknownHostException impossible) {
      throw new AssertionError(impossible);
    }
  }

  /** An IPv4 address, or a name that has one. */
  public static Inet4Address host(String text) {
    if (!HOST_NAME.matcher(text).matches()) {
      return ip(text);
    }
    try {
      for (InetAddress address : InetAddress.getAllByName(text)) {
        if (address instanceof Inet4Address found) {
          return found;
        }
      }
      throw new InputException("host '" + text + "' has no IPv4 address; boards use no other.");
    } catch (UnknownHostException e) {
      throw new InputException("host '" + text + "' is unknown; give its IPv4 address.", e);
    }
  }

  public static int port(String name, int port) {
    if (port < 1 || port > 0xFFFF) {
      throw new InputException(name + " is " + port + "; a port lies between 1 and 65535.");
    }
    return port;
  }

  public static long mac(String text) {
    if (!MAC.matcher(text).matches()) {
      throw new InputException("'" + text + "' is not a MAC address such as 68:05:ca:3a:8f:28.");
    }
    return HexFormat.fromHexDigitsToLong(text.replaceAll("[:.-]", ""));
  }

  static String formatMac(long mac) {
    return HexFormat.ofDelimiter(":").formatHex(ByteBuffer.allocate(8).putLong(mac).array(), 2, 8);
  }

  /** Where a board sends after power-up: its own address, with the low 10 bits as in 3.250. */
  public static Inet4Address defaultDestination(Inet4Address board) {
    return ip((ByteBuffer.wrap(board.getAddress()).getInt() & ~0x3FF) | 0b11_1111_1010);
  }

  /** The MAC address of this machine's interface that has this address. */
  static OptionalLong localMac(Inet4Address address) throws SocketException {
    if (address.isLoopbackAddress()) {
      return OptionalLong.of(LOOPBACK_MAC);
    }
    NetworkInterface card = NetworkInterface.getByInetAddress(address);
    byte[] bytes = card == null ? null : card.getHardwareAddress();
    return bytes == null || bytes.length != 6
        ? OptionalLong.empty()
        : OptionalLong.of(HexFormat.fromHexDigitsToLong(HexFormat.of().formatHex(bytes)));
  }
}
