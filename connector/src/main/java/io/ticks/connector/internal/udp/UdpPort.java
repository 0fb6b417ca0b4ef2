package io.ticks.connector.internal.udp;

import java.io.IOException;
import java.net.BindException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.StandardProtocolFamily;
import java.net.StandardSocketOptions;
import java.nio.channels.DatagramChannel;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.LockSupport;
import org.agrona.collections.Object2IntHashMap;
import org.apache.kafka.connect.errors.ConnectException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A bound port, and the index of each board that sends to it. */
record UdpPort(int number, DatagramChannel channel, Object2IntHashMap<InetAddress> boardsBySource) {
  static final int NO_BOARD = -1;

  private static final Logger LOG = LoggerFactory.getLogger(UdpPort.class);

  /** Another worker on this host keeps a port for 5 s after its task has stopped. */
  private static final Duration BIND_PATIENCE = Duration.ofSeconds(8);

  private static final Duration BIND_RETRY = Duration.ofMillis(20);

  /** The kernel's limit is the same for every port, so one warning will do. */
  private static final AtomicBoolean WARNED = new AtomicBoolean();

  /** Takes the socket from {@code open}, or else binds one. */
  static UdpPort bind(
      InetAddress address,
      int number,
      int bufferBytes,
      List<BoardAddress> boards,
      OpenSockets open) {
    Object2IntHashMap<InetAddress> bySource = new Object2IntHashMap<>(NO_BOARD);
    for (int i = 0; i < boards.size(); i++) {
      if (boards.get(i).port() == number) {
        bySource.put(boards.get(i).address(), i);
      }
    }
    long deadlineNanos = System.nanoTime() + BIND_PATIENCE.toNanos();
    while (true) {
      try {
        InetSocketAddress local = new InetSocketAddress(address, number);
        DatagramChannel bound = open.take(local);
        return new UdpPort(number, open(local, bound, bufferBytes), bySource);
      } catch (IOException e) {
        if (!(e instanceof BindException) || System.nanoTime() - deadlineNanos > 0) {
          throw new ConnectException(
              "Cannot listen on UDP "
                  + address.getHostAddress()
                  + ":"
                  + number
                  + ": "
                  + e.getMessage()
                  + ". Free the port, or change 'boards' or 'bind.address'.",
              e);
        }
        LockSupport.parkNanos(BIND_RETRY.toNanos());
      }
    }
  }

  private static DatagramChannel open(
      InetSocketAddress local, @Nullable DatagramChannel bound, int bufferBytes)
      throws IOException {
    DatagramChannel channel =
        bound != null ? bound : DatagramChannel.open(StandardProtocolFamily.INET);
    try {
      int granted = growReceiveBuffer(channel, bufferBytes);
      if (bound == null) {
        channel.bind(local).configureBlocking(false);
      }
      if (granted < bufferBytes && WARNED.compareAndSet(false, true)) {
        LOG.warn(
            "UDP port {} has a receive buffer of {} bytes instead of {}, so a pause may lose triggers. On Linux, raise it with: sysctl -w net.core.rmem_max={}",
            local.getPort(),
            granted,
            bufferBytes,
            bufferBytes);
      }
      return channel;
    } catch (IOException e) {
      channel.close();
      throw e;
    }
  }

  /** Linux grants what it can. The BSDs refuse instead, so ask them for less. */
  private static int growReceiveBuffer(DatagramChannel channel, int wantedBytes)
      throws IOException {
    try {
      channel.setOption(StandardSocketOptions.SO_RCVBUF, wantedBytes);
      return channel.getOption(StandardSocketOptions.SO_RCVBUF);
    } catch (IOException e) {
      if (wantedBytes < 1 << 16) {
        throw e;
      }
      return growReceiveBuffer(channel, wantedBytes / 2);
    }
  }
}
