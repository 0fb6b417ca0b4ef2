package io.ticks.capture.pcap;

import static io.ticks.capture.pcap.Headers.NOT_IPV4;
import static io.ticks.capture.pcap.Headers.PROTOCOL_UDP;
import static io.ticks.capture.pcap.Headers.UDP_HEADER_BYTES;

import java.net.Inet4Address;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.nio.ByteBuffer;
import java.util.HashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Takes the link, tunnel, IPv4 and UDP headers off frames, and counts those that yield no datagram.
 */
final class UdpUnwrapper {
  private static final int BSD_LOOPBACK = 0;
  private static final int ETHERNET = 1;
  private static final int OLD_RAW_IP = 12;
  private static final int OPENBSD_RAW_IP = 14;
  private static final int RAW_IP = 101;
  private static final int OPENBSD_LOOPBACK = 108;
  private static final int LINUX_COOKED = 113;
  private static final int RAW_IPV4 = 228;
  private static final int LINUX_COOKED_V2 = 276;

  private static final int AF_INET = 2;

  final Set<String> tunnels = new HashSet<>();
  long otherPackets;
  long shortenedDatagrams;
  long unknownLinkPackets;
  int unknownLinkType;

  @Nullable CapturedDatagram unwrap(Frame frame) {
    ByteBuffer bytes = frame.bytes();
    int ip = startOfIp(frame);
    for (Tunnel tunnel = Tunnel.at(bytes, ip); tunnel != null; tunnel = Tunnel.at(bytes, ip)) {
      tunnels.add(tunnel.name());
      ip = tunnel.innerIp();
    }
    if (!Headers.carries(bytes, ip, PROTOCOL_UDP)) {
      otherPackets++;
      return null;
    }
    int udp = Headers.afterIp(bytes, ip);
    // The UDP length, not the frame's: Ethernet pads short frames and may end with a checksum.
    int length =
        udp + UDP_HEADER_BYTES > bytes.limit() ? Integer.MAX_VALUE : bytes.getChar(udp + 4);
    if (length < UDP_HEADER_BYTES) {
      otherPackets++;
      return null;
    }
    if (length > bytes.limit() - udp) {
      shortenedDatagrams++;
      return null;
    }
    byte[] payload = new byte[length - UDP_HEADER_BYTES];
    bytes.get(udp + UDP_HEADER_BYTES, payload);
    return new CapturedDatagram(
        frame.timeNanos(), address(bytes, ip + 12), bytes.getChar(udp + 2), payload);
  }

  private int startOfIp(Frame frame) {
    ByteBuffer bytes = frame.bytes();
    return switch (frame.linkType()) {
      case ETHERNET -> Headers.afterEthernet(bytes, 0);
      case LINUX_COOKED -> Headers.afterVlanTags(bytes, 14, 16);
      case LINUX_COOKED_V2 -> Headers.afterVlanTags(bytes, 0, 20);
      case RAW_IP, RAW_IPV4, OLD_RAW_IP, OPENBSD_RAW_IP -> 0;
      case BSD_LOOPBACK, OPENBSD_LOOPBACK -> {
        // In the byte order of the host that captured, which need not be the file's.
        int family = bytes.limit() < 4 ? 0 : bytes.getInt(0);
        yield family == AF_INET || Integer.reverseBytes(family) == AF_INET ? 4 : NOT_IPV4;
      }
      default -> {
        unknownLinkPackets++;
        unknownLinkType = frame.linkType();
        yield NOT_IPV4;
      }
    };
  }

  private static Inet4Address address(ByteBuffer bytes, int at) {
    byte[] octets = new byte[4];
    bytes.get(at, octets);
    try {
      return (Inet4Address) InetAddress.getByAddress(octets);
    } catch (UnknownHostException e) {
      throw new AssertionError("four bytes are always an address", e);
    }
  }
}
