package io.ticks.benchmarks.internal;

import io.ticks.simulator.model.SentTrigger;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.nio.channels.SocketChannel;
import java.util.Arrays;
import java.util.Map;
import java.util.TreeMap;

/** A camera that sends its triggers to the SWAT gateway, and notes when they are answered. */
final class LoadCamera implements AutoCloseable {
  private static final int HEADER_BYTES = 32;
  private static final int TRIGGER_BYTES = 32;
  private static final int REQUEST_BYTES = 56;
  private static final int FLUSH_TRIGGERS = 1557;
  private static final long FLUSH_NANOS = 50_000_000;
  private static final int CONNECT = 1;
  private static final int TRIGGERS = 3;
  private static final int REQUESTS = 4;
  private static final int SHOWER_CANDIDATE = 3;
  private static final int HAS_DATA = 0x01_01;

  private final int telescopeId;
  private final ByteBuffer in = ByteBuffer.allocate(1 << 18).order(ByteOrder.LITTLE_ENDIAN);
  private final ByteBuffer out =
      ByteBuffer.allocate(HEADER_BYTES + FLUSH_TRIGGERS * TRIGGER_BYTES)
          .order(ByteOrder.LITTLE_ENDIAN);

  /** When each packet came, by the id of its last trigger. */
  private final TreeMap<Long, Long> answeredNanos = new TreeMap<>();

  private final SocketChannel channel = SocketChannel.open();
  private long[] stampsNanos = new long[1024];
  private int triggers;
  private long firstCounter;
  private long packets;
  private long flushedNanos;
  private int sent;
  private long positives;

  LoadCamera(int telescopeId) throws IOException {
    this.telescopeId = telescopeId;
  }

  /** Notes a trigger ahead of the run, to be sent when its time has come. */
  void record(SentTrigger trigger) {
    if (!trigger.busy()) {
      firstCounter = triggers == 0 ? trigger.readoutCounter() : firstCounter;
      if (triggers == stampsNanos.length) {
        stampsNanos = Arrays.copyOf(stampsNanos, 2 * triggers);
      }
      stampsNanos[triggers++] = trigger.taiNanos();
    }
  }

  void connect(InetSocketAddress gateway, Selector selector) throws IOException {
    channel.connect(gateway);
    channel.socket().setTcpNoDelay(true);
    channel.configureBlocking(false).register(selector, SelectionKey.OP_READ, this);
    // It sends sorted triggers and wants requests, for no particular observation.
    out.position(HEADER_BYTES).putInt(0x01_01_01).putInt(telescopeId).putLong(0).putLong(0);
    send(CONNECT, 1);
  }

  /** Sends what it has taken by a board time, at the real client's intervals. */
  void flushIfDue(long boardNanos) throws IOException {
    if (System.nanoTime() - flushedNanos < FLUSH_NANOS) {
      return;
    }
    while (sent < triggers && stampsNanos[sent] <= boardNanos) {
      int items = 0;
      for (;
          items < FLUSH_TRIGGERS && sent < triggers && stampsNanos[sent] <= boardNanos;
          items++) {
        out.putLong(firstCounter + sent).putLong(packets).putInt(SHOWER_CANDIDATE);
        out.putInt((int) (stampsNanos[sent] / 1_000_000_000));
        out.putInt((int) (stampsNanos[sent] % 1_000_000_000 * 4)).putInt(HAS_DATA);
        sent++;
      }
      send(TRIGGERS, items);
    }
  }

  private void send(int type, int items) throws IOException {
    out.putInt(0, 0x5441 | type << 16).putInt(4, out.position() - HEADER_BYTES);
    out.putLong(8, telescopeId).putLong(16, packets++).putLong(24, items).flip();
    while (out.hasRemaining()) {
      if (channel.write(out) == 0) {
        Thread.onSpinWait();
      }
    }
    out.clear().position(HEADER_BYTES);
    flushedNanos = System.nanoTime();
  }

  void read() throws IOException {
    if (channel.read(in) < 0) {
      throw new IOException("the gateway closed camera " + telescopeId + "; see its log");
    }
    long nowNanos = System.nanoTime();
    in.flip();
    while (in.remaining() >= HEADER_BYTES
        && in.remaining() >= HEADER_BYTES + in.getInt(in.position() + 4)) {
      int end = in.position() + HEADER_BYTES + in.getInt(in.position() + 4);
      if (in.get(in.position() + 2) == REQUESTS) {
        for (int at = in.position() + HEADER_BYTES; at < end; at += REQUEST_BYTES) {
          positives += 1 - in.get(at + 48);
        }
        answeredNanos.put(in.getLong(end - REQUEST_BYTES + 16), nowNanos);
      }
      in.position(end);
    }
    in.compact();
  }

  long sent() {
    return sent;
  }

  long positives() {
    return positives;
  }

  /** When all triggers up to this one had been answered, or {@link Long#MAX_VALUE}. */
  long answeredNanos(long counter) {
    Map.Entry<Long, Long> packet = answeredNanos.ceilingEntry(counter);
    return packet == null ? Long.MAX_VALUE : packet.getValue();
  }

  @Override
  public void close() throws IOException {
    channel.close();
  }
}
