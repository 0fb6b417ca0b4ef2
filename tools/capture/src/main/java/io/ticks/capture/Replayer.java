package io.ticks.capture;

import io.ticks.array.Telescope;
import io.ticks.array.TelescopeArray;
import io.ticks.capture.pcap.CapturedDatagram;
import java.io.IOException;
import java.net.BindException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.StandardProtocolFamily;
import java.nio.ByteBuffer;
import java.nio.channels.DatagramChannel;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;

/** Sends a capture's datagrams again over loopback, at their original pace or a multiple of it. */
final class Replayer implements AutoCloseable {
  static final Duration LONGEST_PAUSE = Duration.ofSeconds(5);

  private record Route(DatagramChannel channel, InetSocketAddress destination) {}

  private final Map<Integer, Route> routes = new HashMap<>();
  private final double speed;
  private final long longestStepNanos;
  private final Consumer<String> messages;
  private boolean started;
  private long startNanos;
  private long newestNanos;
  private long playedNanos;

  /**
   * Opens a socket for each board.
   *
   * @param target each board is sent from its address here, which must be a loopback address, to
   *     its port on 127.0.0.1
   * @param speed 1 for the original timing, 2 for twice as fast, infinity for no pauses
   * @param longestPause a speed below 1 stretches this too
   */
  Replayer(TelescopeArray target, double speed, Duration longestPause, Consumer<String> messages)
      throws IOException {
    if (!(speed > 0)) {
      throw new IllegalArgumentException("the speed is " + speed + "; it must be above 0");
    }
    this.speed = speed;
    this.longestStepNanos = (long) (longestPause.toNanos() * Math.max(1, speed));
    this.messages = messages;
    InetAddress receiver = InetAddress.getByAddress(new byte[] {127, 0, 0, 1});
    for (Telescope telescope : target.telescopes()) {
      if (!telescope.address().isLoopbackAddress()) {
        throw new IllegalArgumentException(telescope.address() + " is not a loopback address");
      }
    }
    for (Telescope telescope : target.telescopes()) {
      try {
        DatagramChannel channel = DatagramChannel.open(StandardProtocolFamily.INET);
        routes.put(
            telescope.id(), new Route(channel, new InetSocketAddress(receiver, telescope.port())));
        channel.bind(new InetSocketAddress(telescope.address(), 0));
      } catch (IOException e) {
        close();
        BindException failure =
            new BindException(
                "cannot send from " + telescope.address().getHostAddress() + ": " + e.getMessage());
        failure.initCause(e);
        throw failure;
      }
    }
  }

  /** Waits until the datagram is due, and sends it as this telescope's. */
  void send(int telescopeId, CapturedDatagram datagram) throws IOException, InterruptedException {
    if (!started) {
      started = true;
      startNanos = System.nanoTime();
      newestNanos = datagram.timeNanos();
    }
    long stepNanos = Math.max(0, datagram.timeNanos() - newestNanos);
    if (stepNanos > longestStepNanos) {
      messages.accept(
          "the capture has a pause of %s s here; it is cut to %s s."
              .formatted(Math.round(stepNanos / 1e9), Math.round(longestStepNanos / speed / 1e9)));
    }
    newestNanos += stepNanos;
    playedNanos += Math.min(stepNanos, longestStepNanos);
    waitFor(startNanos, (long) (playedNanos / speed));
    Route route = Objects.requireNonNull(routes.get(telescopeId));
    route.channel().send(ByteBuffer.wrap(datagram.payload()), route.destination());
  }

  private static void waitFor(long startNanos, long dueNanos) throws InterruptedException {
    while (!Thread.interrupted()) {
      long leftNanos = dueNanos - (System.nanoTime() - startNanos);
      if (leftNanos <= 0) {
        return;
      }
      LockSupport.parkNanos(leftNanos);
    }
    throw new InterruptedException();
  }

  @Override
  public void close() throws IOException {
    for (Route route : routes.values()) {
      route.channel().close();
    }
  }
}
