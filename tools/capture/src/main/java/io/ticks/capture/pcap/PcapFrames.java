package io.ticks.capture.pcap;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import org.jspecify.annotations.Nullable;

/**
 * The classic pcap format.
 *
 * <pre>
 * file, by byte:   0 magic | 4 version | 8 unused | 16 snapshot length | 20 link type
 * packet, by byte: 0 seconds | 4 micro- or nanoseconds | 8 length captured | 12 length on the wire
 * </pre>
 */
final class PcapFrames extends FrameSource {
  private final int nanosPerUnit;
  private final int linkType;

  PcapFrames(InputStream in) throws IOException {
    super(in);
    ByteBuffer header = read(24);
    if (header.getInt(0) != MICROSECOND_MAGIC && header.getInt(0) != NANOSECOND_MAGIC) {
      order = ByteOrder.LITTLE_ENDIAN;
      header.order(order);
    }
    nanosPerUnit = header.getInt(0) == NANOSECOND_MAGIC ? 1 : 1000;
    // The high bits describe the frame check sequence.
    linkType = header.getInt(20) & 0xFFFF;
  }

  @Override
  @Nullable Frame next() throws IOException {
    if (atEnd()) {
      return null;
    }
    ByteBuffer header = read(16);
    long timeNanos =
        Integer.toUnsignedLong(header.getInt(0)) * 1_000_000_000L
            + Integer.toUnsignedLong(header.getInt(4)) * nanosPerUnit;
    return new Frame(timeNanos, linkType, read(header.getInt(8)).order(ByteOrder.BIG_ENDIAN));
  }
}
