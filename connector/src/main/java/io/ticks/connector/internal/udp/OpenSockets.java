package io.ticks.connector.internal.udp;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.channels.DatagramChannel;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Sockets on their way from one receiver to the next. The kernel holds what arrives meanwhile. */
public final class OpenSockets implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(OpenSockets.class);

  private final Map<InetSocketAddress, DatagramChannel> channels = new HashMap<>();

  void add(InetSocketAddress local, DatagramChannel channel) {
    channels.put(local, channel);
  }

  @Nullable DatagramChannel take(InetSocketAddress local) {
    return channels.remove(local);
  }

  void closeAllBut(Collection<InetSocketAddress> wanted) {
    for (InetSocketAddress local : Map.copyOf(channels).keySet()) {
      DatagramChannel unwanted = wanted.contains(local) ? null : take(local);
      if (unwanted != null) {
        try {
          unwanted.close();
        } catch (IOException e) {
          LOG.warn("The UDP socket on {} did not close", local, e);
        }
      }
    }
  }

  /** Closes those that no receiver has taken. */
  @Override
  public void close() {
    closeAllBut(List.of());
  }
}
