package io.ticks.control;

import java.io.BufferedOutputStream;
import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** Writes datagrams as a pcap of bare IPv4 packets. That needs none of a capture's privileges. */
final class PcapWriter implements Closeable {
  private static final int NANOSECOND_MAGIC = 0xA1B23C4D;
  private static final int RAW_IP = 101;
  private static final int HEADER_BYTES = 20 + 8;

  private final OutputStream out;
  private @Nullable IOException failure;

  /** It never replaces a file. */
  PcapWriter(Path file) throws IOException {
    out = new BufferedOutputStream(Files.newOutputStream(file, StandardOpenOption.CREATE_NEW));
    ByteBuffer header = ByteBuffer.allocate(24).putInt(NANOSECOND_MAGIC).putInt(2 << 16 | 4);
    out.write(header.putLong(0).putInt(0xFFFF).putInt(RAW_IP).array());
  }

  /** A failure is thrown by {@link #close}, so that the board is still left in order. */
  synchronized void write(InetSocketAddress from, InetSocketAddress to, byte[] payload) {
    Instant now = Instant.now();
    int length = HEADER_BYTES + payload.length;
    ByteBuffer frame = ByteBuffer.allocate(16 + length);
    frame.putInt((int) now.getEpochSecond()).putInt(now.getNano()).putInt(length).putInt(length);
    // Version 4 with no options; no fragment; a TTL of 64, UDP, and no checksum.
    frame.putInt(0x4500_0000 | length).putInt(0).putInt(0x4011_0000);
    frame.put(from.getAddress().getAddress()).put(to.getAddress().getAddress());
    frame.putInt(from.getPort() << 16 | to.getPort()).putInt((8 + payload.length) << 16);
    try {
      out.write(frame.put(payload).array());
    } catch (IOException e) {
      failure = e;
    }
  }

  @Override
  public synchronized void close() throws IOException {
    out.close();
    if (failure != null) {
      throw failure;
    }
  }
}
