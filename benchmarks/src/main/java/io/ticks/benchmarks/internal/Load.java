package io.ticks.benchmarks.internal;

import io.ticks.array.ArrayTable;
import io.ticks.array.Telescope;
import io.ticks.array.TelescopeArray;
import io.ticks.protocol.Bunch;
import io.ticks.simulator.UdpSink;
import io.ticks.simulator.model.Scenario;
import io.ticks.stack.Ports;
import java.io.IOException;
import java.net.Inet4Address;
import java.net.InetAddress;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.IntStream;

/** Sends a recording in real time, from the moment that it is made. */
final class Load implements AutoCloseable {
  private static final long PAUSE_NANOS = 1_000_000;
  private static final long LAST_BUNCH_NANOS = 11_000_000;

  private final Recording recording;
  private final UdpSink udp;
  private final Thread sender = new Thread(this::send, "load");
  private final CompletableFuture<Double> rate = new CompletableFuture<>();
  private final long startNanos;
  private volatile boolean closed;

  Load(TelescopeArray array, double totalRateHz, Duration duration) throws IOException {
    this(Recording.of(array, totalRateHz, duration));
  }

  Load(Recording recording) throws IOException {
    this.recording = recording;
    udp = UdpSink.toLoopback(recording.array);
    startNanos = System.nanoTime();
    sender.setDaemon(true);
    sender.start();
  }

  /** With the real sample's share of coincidences. */
  static Scenario scenario(TelescopeArray array, double totalRateHz, Duration duration) {
    return new Scenario(array)
        .seed(1)
        .rateHz(totalRateHz / array.telescopes().size())
        .duration(duration);
  }

  /** Boards on 127.0.0.1, each with a port of its own. */
  static TelescopeArray array(int boards) {
    Inet4Address loopback = (Inet4Address) InetAddress.getLoopbackAddress();
    return new TelescopeArray(
        IntStream.rangeClosed(1, boards)
            .mapToObj(id -> Telescope.of(id, loopback, Ports.free()))
            .toList());
  }

  static Path arrayFile(TelescopeArray array, Options options) throws IOException {
    return Files.writeString(options.newFile("array", ".csv"), ArrayTable.formatAll(array));
  }

  /** The time that the boards' clocks show now. */
  long boardNanos() {
    return recording.startNanos + System.nanoTime() - startNanos;
  }

  private void send() {
    byte[] datagram = new byte[Bunch.MAX_BYTES];
    long reachedNanos = recording.startNanos;
    long lookedNanos = reachedNanos;
    for (ByteBuffer block : recording.blocks()) {
      while (block.hasRemaining() && !closed) {
        long dueNanos = block.getLong();
        while (dueNanos > reachedNanos) {
          if (dueNanos > boardNanos()) {
            LockSupport.parkNanos(PAUSE_NANOS);
          }
          // A burst after a pause, which no board would send, could overflow the socket.
          long nowNanos = boardNanos();
          reachedNanos = Math.min(nowNanos, reachedNanos + 2 * (nowNanos - lookedNanos));
          lookedNanos = nowNanos;
        }
        int board = block.getShort();
        int length = block.getShort();
        block.get(datagram, 0, length);
        udp.send(board, dueNanos, datagram, length);
        if (dueNanos > recording.endNanos + LAST_BUNCH_NANOS && !rate.isDone()) {
          long tookNanos = boardNanos() - LAST_BUNCH_NANOS - recording.startNanos;
          rate.complete(recording.triggers * 1e9 / (double) tookNanos);
        }
      }
    }
  }

  boolean isFinished() {
    return rate.isDone();
  }

  /** Waits until the last trigger has been sent, and returns how many were sent in a second. */
  double awaitEnd() {
    return rate.join();
  }

  long triggers() {
    return recording.triggers;
  }

  long trueCoincidences() {
    return recording.trueCoincidences;
  }

  @Override
  public void close() throws IOException {
    closed = true;
    try {
      sender.join();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    udp.close();
  }
}
