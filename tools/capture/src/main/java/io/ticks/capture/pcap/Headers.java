package io.ticks.capture.pcap;

import java.nio.ByteBuffer;

/** Finds the way through Ethernet and IPv4 headers. Positions count from the start of the frame. */
final class Headers {
  static final int NOT_IPV4 = -1;
  static final int ETHERTYPE_IPV4 = 0x0800;
  static final int PROTOCOL_UDP = 17;
  static final int UDP_HEADER_BYTES = 8;

  private static final int FRAGMENT_BITS = 0x3FFF;

  private Headers() {}

  /** Where the IPv4 packet in an Ethernet frame begins. */
  static int afterEthernet(ByteBuffer bytes, int start) {
    return afterVlanTags(bytes, start + 12, start + 14);
  }

  static int afterVlanTags(ByteBuffer bytes, int typeAt, int headerEnd) {
    int end = headerEnd;
    for (int at = typeAt; end <= bytes.limit(); at = end + 2, end += 4) {
      int type = bytes.getChar(at);
      if (type != 0x8100 && type != 0x88A8 && type != 0x9100) {
        return type == ETHERTYPE_IPV4 ? end : NOT_IPV4;
      }
    }
    return NOT_IPV4;
  }

  /** Whether an IPv4 packet of this protocol begins at {@code ip}, and is no fragment. */
  static boolean carries(ByteBuffer bytes, int ip, int protocol) {
    return ip != NOT_IPV4
        && ip + 20 <= bytes.limit()
        && (bytes.get(ip) & 0xF0) == 0x40
        && (bytes.get(ip) & 0xF) >= 5
        && (bytes.getChar(ip + 6) & FRAGMENT_BITS) == 0
        && bytes.get(ip + 9) == protocol;
  }

  static int afterIp(ByteBuffer bytes, int ip) {
    return ip + (bytes.get(ip) & 0xF) * 4;
  }
}
