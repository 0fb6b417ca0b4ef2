package io.ticks.capture.pcap;

import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import org.jspecify.annotations.Nullable;

/** The packets of one capture file format. */
abstract class FrameSource {
  /** No capture tool writes a longer packet or block, so a greater length is damage. */
  static final int MAX_RECORD_BYTES = 16 << 20;

  private final InputStream in;
  private byte[] buffer = new byte[2048];

  ByteOrder order = ByteOrder.BIG_ENDIAN;

  FrameSource(InputStream in) {
    this.in = in;
  }

  /**
   * The next packet, or null at the end.
   *
   * @throws EOFException if the file ends in mid-packet
   */
  abstract @Nullable Frame next() throws IOException;

  final boolean atEnd() throws IOException {
    in.mark(1);
    boolean end = in.read() < 0;
    in.reset();
    return end;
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
