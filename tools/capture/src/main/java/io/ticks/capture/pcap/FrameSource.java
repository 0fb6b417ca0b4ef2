package io.ticks.capture.pcap;

import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import org.jspecify.annotations.Nullable;

/** The packets after one header: of a pcap file, or of a section of a pcapng file. */
abstract class FrameSource {
  /** No capture tool writes a longer packet or block, so a greater length is damage. */
  static final int MAX_RECORD_BYTES = 16 << 20;

  static final int MICROSECOND_MAGIC = 0xA1B2C3D4;
  static final int NANOSECOND_MAGIC = 0xA1B23C4D;
  static final int SECTION_BLOCK = 0x0A0D0D0A;
  static final int BYTE_ORDER_MAGIC = 0x1A2B3C4D;

  private final InputStream in;
  private final ByteBuffer ahead = ByteBuffer.allocate(16);
  private byte[] buffer = new byte[2048];

  ByteOrder order = ByteOrder.BIG_ENDIAN;

  FrameSource(InputStream in) {
    this.in = in;
  }

  /**
   * The next packet, or null at the end or at the next header.
   *
   * @throws EOFException if the file ends in mid-packet
   */
  abstract @Nullable Frame next() throws IOException;

  /** Whether nothing follows, or another header, as where files were joined. */
  final boolean atEnd() throws IOException {
    in.mark(ahead.capacity());
    int length = in.readNBytes(ahead.array(), 0, ahead.capacity());
    in.reset();
    return length == 0 || (length == ahead.capacity() && isHeader(ahead));
  }

  // The first word is not enough, since a packet's second can have any value. Where pcap's header
  // has an unused zero, a packet has its length.
  private static boolean isHeader(ByteBuffer bytes) {
    return (isPcapMagic(bytes.getInt(0)) && bytes.getInt(12) == 0)
        || (bytes.getInt(0) == SECTION_BLOCK && isEitherOrder(bytes.getInt(8), BYTE_ORDER_MAGIC));
  }

  static boolean isPcapMagic(int word) {
    return isEitherOrder(word, MICROSECOND_MAGIC) || isEitherOrder(word, NANOSECOND_MAGIC);
  }

  private static boolean isEitherOrder(int word, int magic) {
    return word == magic || Integer.reverseBytes(word) == magic;
  }

  /** The next bytes in the file's byte order, good until the next call. */
  final ByteBuffer read(int length) throws IOException {
    if (length < 0 || length > MAX_RECORD_BYTES) {
      throw new IOException("a record claims " + Integer.toUnsignedString(length) + " bytes");
    }
    if (length > buffer.length) {
      buffer = new byte[length];
    }
    if (in.readNBytes(buffer, 0, length) < length) {
      throw new EOFException();
    }
    return ByteBuffer.wrap(buffer, 0, length).order(order);
  }
}
