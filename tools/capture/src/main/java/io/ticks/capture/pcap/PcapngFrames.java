package io.ticks.capture.pcap;

import java.io.IOException;
import java.io.InputStream;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The pcapng format: blocks of type, length, body, and the length again.
 *
 * <pre>
 * section body:   0 byte-order magic
 * interface body: 0 link type | 4 snapshot length | 8 options
 * packet body:    0 interface | 4 time, high | 8 time, low | 12 length captured | 20 data
 * simple packet:  0 length on the wire | 4 data
 * </pre>
 */
final class PcapngFrames extends FrameSource {
  private static final int INTERFACE_BLOCK = 1;
  private static final int OLD_PACKET_BLOCK = 2;
  private static final int SIMPLE_PACKET_BLOCK = 3;
  private static final int PACKET_BLOCK = 6;
  private static final int RESOLUTION_OPTION = 9;
  private static final int OFFSET_OPTION = 14;
  private static final int MAX_INTERFACES = 65_536;
  private static final BigInteger NANOS_PER_SECOND = BigInteger.valueOf(1_000_000_000);

  private final List<Interface> interfaces = new ArrayList<>();
  private long timeNanos;

  private record Interface(int linkType, BigInteger unitsPerSecond, long offsetSeconds) {}

  /** Reads a section's header. Each has its own byte order, which shows only after its length. */
  PcapngFrames(InputStream in) throws IOException {
    super(in);
    ByteBuffer start = read(12);
    if (start.getInt(8) != BYTE_ORDER_MAGIC) {
      order = ByteOrder.LITTLE_ENDIAN;
      require(start.order(order).getInt(8) == BYTE_ORDER_MAGIC, "section");
    }
    body(start.getInt(4), 12);
  }

  @Override
  @Nullable Frame next() throws IOException {
    while (!atEnd()) {
      ByteBuffer start = read(8);
      int type = start.getInt(0);
      int length = start.getInt(4);
      ByteBuffer body = body(length, 8);
      if (type == INTERFACE_BLOCK) {
        addInterface(body);
      } else if (type == PACKET_BLOCK || type == OLD_PACKET_BLOCK) {
        return packet(body, type);
      } else if (type == SIMPLE_PACKET_BLOCK) {
        // It has no time of its own, and so takes that of the packet before.
        require(body.limit() >= 4 && body.getInt(0) >= 0 && !interfaces.isEmpty(), "packet");
        int captured = Math.min(body.getInt(0), body.limit() - 4);
        return new Frame(timeNanos, interfaces.get(0).linkType(), body.slice(4, captured));
      }
    }
    return null;
  }

  private ByteBuffer body(int length, int alreadyRead) throws IOException {
    require(length >= alreadyRead + 4 && length % 4 == 0, "length of a");
    ByteBuffer rest = read(length - alreadyRead);
    require(rest.getInt(rest.limit() - 4) == length, "length of a");
    return rest.limit(rest.limit() - 4);
  }

  private void addInterface(ByteBuffer body) throws IOException {
    require(body.limit() >= 8 && interfaces.size() < MAX_INTERFACES, "interface");
    BigInteger unitsPerSecond = BigInteger.TEN.pow(6);
    long offsetSeconds = 0;
    int at = 8;
    while (at + 4 <= body.limit()) {
      int code = body.getChar(at);
      int length = body.getChar(at + 2);
      at += 4;
      require(at + length <= body.limit(), "interface");
      if (code == RESOLUTION_OPTION && length == 1) {
        byte resolution = body.get(at);
        unitsPerSecond = (resolution < 0 ? BigInteger.TWO : BigInteger.TEN).pow(resolution & 0x7F);
      } else if (code == OFFSET_OPTION && length == 8) {
        offsetSeconds = body.getLong(at);
      }
      at += (length + 3) & ~3;
    }
    interfaces.add(new Interface(body.getChar(0), unitsPerSecond, offsetSeconds));
  }

  private Frame packet(ByteBuffer body, int type) throws IOException {
    require(body.limit() >= 20, "packet");
    int index = type == PACKET_BLOCK ? body.getInt(0) : body.getChar(0);
    int captured = body.getInt(12);
    require(index >= 0 && index < interfaces.size(), "packet");
    require(captured >= 0 && captured <= body.limit() - 20, "packet");
    Interface from = interfaces.get(index);
    BigInteger nanos =
        BigInteger.valueOf(Integer.toUnsignedLong(body.getInt(4)))
            .shiftLeft(32)
            .add(BigInteger.valueOf(Integer.toUnsignedLong(body.getInt(8))))
            .multiply(NANOS_PER_SECOND)
            .divide(from.unitsPerSecond())
            .add(BigInteger.valueOf(from.offsetSeconds()).multiply(NANOS_PER_SECOND));
    require(nanos.signum() >= 0 && nanos.bitLength() < 63, "time of a packet");
    timeNanos = nanos.longValue();
    return new Frame(timeNanos, from.linkType(), body.slice(20, captured));
  }

  private static void require(boolean sound, String what) throws IOException {
    if (!sound) {
      throw new IOException("impossible " + what + " block");
    }
  }
}
