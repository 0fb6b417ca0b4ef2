package io.ticks.capture.pcap;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.HexFormat;

/** Writes the parts of capture files. */
public final class CaptureBytes {
  static final String ETHERNET = "020000000001 020000000002 0800";
  static final long TIME_NANOS = 1_748_942_735_830_850_000L;

  private CaptureBytes() {}

  static byte[] hex(String digits) {
    return HexFormat.of().parseHex(digits.replace(" ", ""));
  }

  static byte[] join(byte[]... parts) {
    ByteBuffer all = ByteBuffer.allocate(Arrays.stream(parts).mapToInt(part -> part.length).sum());
    Arrays.stream(parts).forEach(all::put);
    return all.array();
  }

  /** An IPv4 packet from 127.0.0.{@code host}. */
  public static byte[] udp(int host, int port, byte[] payload) {
    ByteBuffer packet = ByteBuffer.allocate(28 + payload.length);
    packet.put(hex("4500")).putShort((short) packet.capacity()).put(hex("0000 4000 4011 0000"));
    packet.putInt(0x7F000000 | host).putInt(0x7F000001).put(hex("d6e2")).putShort((short) port);
    return packet.putShort((short) (8 + payload.length)).put(hex("0000")).put(payload).array();
  }

  /** A heartbeat of format 0.6 with this bunch counter. */
  public static byte[] heartbeat(int counter) {
    return ByteBuffer.allocate(20).putInt(counter).put(18, hex("c006")).array();
  }

  /** A pcap whose frames are {@code stepNanos} apart. */
  public static byte[] pcap(
      ByteOrder order, boolean nanos, int linkType, long stepNanos, byte[]... frames) {
    ByteBuffer file =
        ByteBuffer.allocate(24 + 16 * frames.length + join(frames).length).order(order);
    file.putInt(nanos ? 0xA1B23C4D : 0xA1B2C3D4).putShort((short) 2).putShort((short) 4);
    file.putLong(0).putInt(65_535).putInt(linkType);
    long time = TIME_NANOS;
    for (byte[] frame : frames) {
      file.putInt((int) (time / 1_000_000_000))
          .putInt((int) (time % 1_000_000_000 / (nanos ? 1 : 1000)));
      file.putInt(frame.length).putInt(frame.length).put(frame);
      time += stepNanos;
    }
    return file.array();
  }

  /** A pcap of bare IP packets, a microsecond apart. */
  static byte[] pcap(byte[]... packets) {
    return pcap(ByteOrder.LITTLE_ENDIAN, false, 101, 1000, packets);
  }

  static byte[] section(ByteOrder order) {
    return block(
        order,
        0x0A0D0D0A,
        body(order).putInt(0x1A2B3C4D).putShort((short) 1).putShort((short) 0).putLong(-1));
  }

  static byte[] link(ByteOrder order, int linkType, int resolution, long offsetSeconds) {
    ByteBuffer body = body(order).putShort((short) linkType).putShort((short) 0).putInt(0);
    body.putShort((short) 9).putShort((short) 1).put((byte) resolution).put(new byte[3]);
    return block(
        order, 1, body.putShort((short) 14).putShort((short) 8).putLong(offsetSeconds).putInt(0));
  }

  static byte[] packet(ByteOrder order, int link, long time, byte[] frame) {
    ByteBuffer body = body(order).putInt(link).putInt((int) (time >> 32)).putInt((int) time);
    return block(order, 6, body.putInt(frame.length).putInt(frame.length).put(frame));
  }

  static ByteBuffer body(ByteOrder order) {
    return ByteBuffer.allocate(1000).order(order);
  }

  static byte[] block(ByteOrder order, int type, ByteBuffer body) {
    int padded = (body.position() + 3) & ~3;
    ByteBuffer block =
        ByteBuffer.allocate(padded + 12).order(order).putInt(type).putInt(padded + 12);
    return block.put(body.array(), 0, padded).putInt(padded + 12).array();
  }
}
