package io.ticks.simulator;

import io.ticks.array.Telescope;
import io.ticks.array.TelescopeArray;
import io.ticks.protocol.Bunch;
import io.ticks.simulator.model.DatagramSink;
import java.io.Closeable;
import java.io.IOException;
import java.net.BindException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.PortUnreachableException;
import java.net.StandardProtocolFamily;
import java.nio.ByteBuffer;
import java.nio.channels.DatagramChannel;
import java.util.ArrayList;
import java.util.List;

/** Sends each board's datagrams from its address in the array file, to its port on one host. */
public final class UdpSink implements DatagramSink, Closeable {
  private final List<DatagramChannel> channels = new ArrayList<>();
  private final ByteBuffer buffer = ByteBuffer.allocateDirect(Bunch.MAX_BYTES);
  private final InetAddress host;
  private final boolean beyondLoopback;
  private volatile long failures;

  private UdpSink(InetAddress host, boolean beyondLoopback) {
    this.host = host;
    this.beyondLoopback = beyondLoopback;
  }

  /** Sends to 127.0.0.1, and never beyond loopback. */
  public static UdpSink toLoopback(TelescopeArray array) throws IOException {
    return open(array, InetAddress.getByAddress(new byte[] {127, 0, 0, 1}), false);
  }

  /** Sends to {@code host}, which must be on loopback unless {@code beyondLoopback}. */
  public static UdpSink open(TelescopeArray array, InetAddress host, boolean beyondLoopback)
      throws IOException {
    UdpSink sink = new UdpSink(host, beyondLoopback);
    try {
      for (Telescope telescope : array.telescopes()) {
        sink.add(telescope);
      }
    } catch (IOException e) {
      sink.close();
      throw e;
    }
    return sink;
  }

  private void add(Telescope telescope) throws IOException {
    requireAllowed(telescope.address());
    DatagramChannel channel = DatagramChannel.open(StandardProtocolFamily.INET);
    channels.add(channel);
    try {
      channel.bind(new InetSocketAddress(telescope.address(), 0));
    } catch (BindException e) {
      throw new IOException(
          "telescope %d cannot send from %s, which is not an address of this machine; give it"
                  .formatted(telescope.id(), telescope.address().getHostAddress())
              + " 127.0.0.1 and a port of its own in the array file",
          e);
    }
    redirect(channels.size() - 1, new InetSocketAddress(host, telescope.port()));
  }

  /** Where boards send until they are redirected. */
  public InetAddress host() {
    return host;
  }

  /** Changes where a board sends. After a refusal it sends nowhere. */
  public void redirect(int board, InetSocketAddress destination) throws IOException {
    DatagramChannel channel = channels.get(board);
    channel.disconnect();
    requireAllowed(destination.getAddress());
    channel.connect(destination);
  }

  private void requireAllowed(InetAddress address) throws IOException {
    if (!beyondLoopback && !address.isLoopbackAddress()) {
      throw new IOException(
          address.getHostAddress()
              + " is not on loopback, where emulated boards stay without --allow-remote");
    }
  }

  /** Makes a board send nowhere until it is redirected. */
  public void disconnect(int board) throws IOException {
    channels.get(board).disconnect();
  }

  /** How often a datagram found no listener, or could not be sent. */
  public long failures() {
    return failures;
  }

  @Override
  public void send(int board, long taiNanos, byte[] datagram, int length) {
    DatagramChannel channel = channels.get(board);
    // "Port unreachable" is news of an earlier datagram, and this one has not left.
    if (channel.isConnected() && !write(channel, datagram, length)) {
      write(channel, datagram, length);
    }
  }

  @SuppressWarnings("NonAtomicVolatileUpdate") // Only the sending thread writes.
  private boolean write(DatagramChannel channel, byte[] datagram, int length) {
    try {
      channel.write(buffer.clear().put(datagram, 0, length).flip());
      return true;
    } catch (IOException e) {
      // A board does not notice, and sends on.
      failures++;
      return !(e instanceof PortUnreachableException);
    }
  }

  @Override
  public void close() throws IOException {
    for (DatagramChannel channel : channels) {
      channel.close();
    }
  }
}
