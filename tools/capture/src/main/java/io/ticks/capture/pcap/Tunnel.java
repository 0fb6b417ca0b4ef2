package io.ticks.capture.pcap;

import static io.ticks.capture.pcap.Headers.ETHERTYPE_IPV4;
import static io.ticks.capture.pcap.Headers.NOT_IPV4;
import static io.ticks.capture.pcap.Headers.PROTOCOL_UDP;
import static io.ticks.capture.pcap.Headers.UDP_HEADER_BYTES;

import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/**
 * A wrapping in which a switch sends mirrored traffic to another host.
 *
 * <pre>
 * GRE, by byte: 0 flags and version | 2 type | then checksum, key and sequence, 4 bytes each if flagged
 * ERSPAN:       in GRE; type I has no header, type II has 8 bytes, type III has 12, or 20 if flagged
 * VXLAN:        in UDP; 0 flags | 4 network id | 8 an Ethernet frame
 * </pre>
 *
 * @param innerIp where the IPv4 packet inside it begins
 */
record Tunnel(String name, int innerIp) {
  private static final int PROTOCOL_GRE = 47;
  private static final int GRE_CHECKSUM = 0x8000;
  private static final int GRE_KEY = 0x2000;
  private static final int GRE_SEQUENCE = 0x1000;
  private static final int GRE_ROUTING_AND_VERSION = 0x4007;
  private static final int TYPE_ETHERNET = 0x6558;
  private static final int TYPE_ERSPAN_1_OR_2 = 0x88BE;
  private static final int TYPE_ERSPAN_3 = 0x22EB;
  private static final int ERSPAN_3_SUBHEADER = 1;
  private static final int ERSPAN_3_FRAME_TYPE = 0x7C00;
  private static final int ERSPAN_3_BARE_IP = 0x0800;
  private static final int VXLAN_PORT = 4789;
  private static final int VXLAN_PORT_OF_LINUX = 8472;
  private static final int VXLAN_HAS_ID = 0x08;

  /** The tunnel that the packet at {@code ip} belongs to, or null if it has no IPv4 inside. */
  static @Nullable Tunnel at(ByteBuffer bytes, int ip) {
    if (Headers.carries(bytes, ip, PROTOCOL_GRE)) {
      return gre(bytes, Headers.afterIp(bytes, ip));
    }
    return Headers.carries(bytes, ip, PROTOCOL_UDP)
        ? vxlan(bytes, Headers.afterIp(bytes, ip))
        : null;
  }

  private static @Nullable Tunnel gre(ByteBuffer bytes, int gre) {
    if (gre + 4 > bytes.limit() || (bytes.getChar(gre) & GRE_ROUTING_AND_VERSION) != 0) {
      return null;
    }
    int flags = bytes.getChar(gre);
    int body = gre + 4 + 4 * Integer.bitCount(flags & (GRE_CHECKSUM | GRE_KEY | GRE_SEQUENCE));
    return switch (bytes.getChar(gre + 2)) {
      case ETHERTYPE_IPV4 -> new Tunnel("GRE", body);
      case TYPE_ETHERNET -> ofEthernet("GRE", bytes, body);
      // Only the sequence number tells type II from type I.
      case TYPE_ERSPAN_1_OR_2 ->
          ofEthernet("ERSPAN", bytes, (flags & GRE_SEQUENCE) == 0 ? body : body + 8);
      case TYPE_ERSPAN_3 -> erspan3(bytes, body);
      default -> null;
    };
  }

  private static @Nullable Tunnel erspan3(ByteBuffer bytes, int header) {
    if (header + 12 > bytes.limit()) {
      return null;
    }
    int flags = bytes.getChar(header + 10);
    int body = header + ((flags & ERSPAN_3_SUBHEADER) == 0 ? 12 : 20);
    return (flags & ERSPAN_3_FRAME_TYPE) == ERSPAN_3_BARE_IP
        ? new Tunnel("ERSPAN", body)
        : ofEthernet("ERSPAN", bytes, body);
  }

  private static @Nullable Tunnel vxlan(ByteBuffer bytes, int udp) {
    int header = udp + UDP_HEADER_BYTES;
    if (header + 8 > bytes.limit() || (bytes.get(header) & VXLAN_HAS_ID) == 0) {
      return null;
    }
    int port = bytes.getChar(udp + 2);
    return port == VXLAN_PORT || port == VXLAN_PORT_OF_LINUX
        ? ofEthernet("VXLAN", bytes, header + 8)
        : null;
  }

  private static @Nullable Tunnel ofEthernet(String name, ByteBuffer bytes, int frame) {
    int ip = Headers.afterEthernet(bytes, frame);
    return ip == NOT_IPV4 ? null : new Tunnel(name, ip);
  }
}
