package io.ticks.capture;

import io.ticks.array.InvalidFileException;
import io.ticks.array.Telescope;
import io.ticks.array.TelescopeArray;
import io.ticks.capture.pcap.CaptureReader;
import io.ticks.capture.pcap.CapturedDatagram;
import java.io.IOException;
import java.net.BindException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.StandardProtocolFamily;
import java.nio.ByteBuffer;
import java.nio.channels.DatagramChannel;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BiConsumer;

/** Sends a capture's datagrams again over loopback, at their original pace or a multiple of it. */
public final class Replayer implements AutoCloseable {
  private final CapturedBoards boards;
  private final Map<Integer, Route> routes = new HashMap<>();

  private record Route(DatagramChannel channel, InetSocketAddress destination) {}

  /**
   * What a replay sent.
   *
   * @param skippedPackets packets that came from no board of the array
   */
  public record Totals(long datagrams, long skippedPackets) {}

  /**
   * Opens a socket for each board.
   *
   * @param captured the boards as the capture has them
   * @param target the same telescope ids as the receiver knows them: each is sent from its address,
   *     which must be a loopback address, to its port on 127.0.0.1
   */
  public Replayer(TelescopeArray captured, TelescopeArray target) throws IOException {
    boards = new CapturedBoards(captured);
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

  /**
   * Sends all of a capture.
   *
   * @param speed 1 for the original timing, 2 for twice as fast, infinity for no pauses
   * @param sent told of each datagram and its captured telescope, once it has left
   */
  public Totals replay(
      CaptureReader capture, double speed, BiConsumer<Telescope, CapturedDatagram> sent)
      throws InvalidFileException, IOException, InterruptedException {
    if (!(speed > 0)) {
      throw new IllegalArgumentException("the speed is " + speed + "; it must be above 0");
    }
    long datagrams = 0;
    long foreign = 0;
    long startNanos = 0;
    long newestNanos = 0;
    long playedNanos = 0;
    for (CapturedDatagram datagram = capture.next(); datagram != null; datagram = capture.next()) {
      Telescope telescope = boards.senderOf(datagram);
      Route route = telescope == null ? null : routes.get(telescope.id());
      if (telescope == null || route == null) {
        foreign++;
        continue;
      }
      long stepNanos = datagram.timeNanos() - newestNanos;
      // Packets of several queues are a little out of order; a second back is a new recording.
      if (datagrams == 0 || stepNanos < -1_000_000_000) {
        startNanos = System.nanoTime();
        playedNanos = 0;
        newestNanos = datagram.timeNanos();
      } else if (stepNanos > 0) {
        playedNanos += stepNanos;
        newestNanos = datagram.timeNanos();
      }
      waitFor(startNanos, (long) (playedNanos / speed));
      route.channel().send(ByteBuffer.wrap(datagram.payload()), route.destination());
      datagrams++;
      sent.accept(telescope, datagram);
    }
    return new Totals(datagrams, foreign + capture.skippedPackets());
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
