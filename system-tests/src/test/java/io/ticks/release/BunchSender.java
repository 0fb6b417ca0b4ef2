package io.ticks.release;

import io.ticks.protocol.Bunch;
import io.ticks.protocol.BunchEncoder;
import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;

/** One board on loopback: its counters, and the datagrams that it makes from them. */
final class BunchSender {
  static final long NANOS_PER_SECOND = 1_000_000_000L;
  static final int PHYSICS = 1;

  /** The second in which every board began to run, so that a later process can go on for it. */
  private static final long START_SECOND = 1_700_000_000L;

  final int telescopeId;

  /** What the app must add to this board's stamps, for its delay and its place. */
  final long correctionNanos;

  long readoutCounter;
  long bunchCounter;
  long newestStampNanos;
  boolean timeValid = true;

  /** The port of each receiver that hears this board. */
  List<Integer> ports;

  private final DatagramSocket socket;
  private final ByteBuffer bunch = ByteBuffer.allocate(Bunch.MAX_BYTES);

  BunchSender(int telescopeId, long correctionNanos, DatagramSocket socket, List<Integer> ports) {
    this.telescopeId = telescopeId;
    this.correctionNanos = correctionNanos;
    this.socket = socket;
    this.ports = ports;
  }

  SentLog.Entry trigger(long correctedNanos, int spi) {
    newestStampNanos = correctedNanos - correctionNanos;
    BunchEncoder.putTrigger(
        bunch, newestStampNanos, timeValid, false, ++readoutCounter, 0, ppsCounter(), 0, spi);
    return new SentLog.Entry(telescopeId, readoutCounter, newestStampNanos, correctedNanos);
  }

  /** The triggers since the last datagram, or a heartbeat if there were none. */
  byte[] nextDatagram() {
    bunchCounter += bunch.position() > 0 ? 1 : 0;
    long second = newestStampNanos / NANOS_PER_SECOND;
    BunchEncoder.putTailer(
        bunch, bunchCounter, readoutCounter, 0, ppsCounter(), second, timeValid, true);
    return take();
  }

  /** The heartbeat of a board that has been reset. */
  byte[] standbyHeartbeat() {
    BunchEncoder.putTailer(bunch, 0, 0, 0, 0, 0, true, false);
    return take();
  }

  void send(byte[] datagram) throws IOException {
    for (int port : ports) {
      socket.send(
          new DatagramPacket(datagram, datagram.length, new InetSocketAddress("127.0.0.1", port)));
    }
  }

  private int ppsCounter() {
    return (int) (newestStampNanos / NANOS_PER_SECOND - START_SECOND) & 0xFFFF;
  }

  private byte[] take() {
    byte[] datagram = Arrays.copyOf(bunch.array(), bunch.position());
    bunch.clear();
    return datagram;
  }
}
