package io.ticks.simulator.control;

import io.ticks.array.Telescope;
import io.ticks.array.TelescopeArray;
import java.io.Closeable;
import java.io.IOException;
import java.net.BindException;
import java.net.InetSocketAddress;
import java.net.SocketAddress;
import java.net.SocketException;
import java.net.StandardProtocolFamily;
import java.nio.ByteBuffer;
import java.nio.channels.DatagramChannel;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Every board's command port and SNMP port, served by one thread. */
public final class ControlPorts implements Closeable {
  /** Gives the reply to a datagram, or null for none. */
  public interface Responder {
    byte @Nullable [] reply(int board, boolean snmp, ByteBuffer datagram) throws IOException;
  }

  private record Port(int board, boolean snmp) {}

  private static final int MAX_DATAGRAM_BYTES = 1500;

  private final Selector selector = Selector.open();
  private final List<DatagramChannel> channels = new ArrayList<>();
  private final List<Telescope> bound = new ArrayList<>();
  private final Set<Integer> dataPorts;
  private @Nullable Thread thread;
  private volatile boolean closed;

  public ControlPorts(TelescopeArray array) throws IOException {
    dataPorts = array.telescopes().stream().map(Telescope::port).collect(Collectors.toSet());
    try {
      for (Telescope t : array.telescopes()) {
        int command = listen(t, false, t.commandPort(), Telescope.DEFAULT_COMMAND_PORT);
        int snmp = listen(t, true, t.snmpPort(), Telescope.DEFAULT_SNMP_PORT);
        bound.add(
            new Telescope(
                t.id(),
                t.address(),
                t.port(),
                t.name(),
                t.type(),
                t.x(),
                t.y(),
                t.z(),
                t.delayNanos(),
                t.subarray(),
                command,
                snmp));
      }
    } catch (IOException e) {
      close();
      throw e;
    }
  }

  /** The array with the ports that were bound. */
  public TelescopeArray array() {
    return new TelescopeArray(bound);
  }

  private int listen(Telescope telescope, boolean snmp, int port, int usualPort)
      throws IOException {
    DatagramChannel channel = DatagramChannel.open(StandardProtocolFamily.INET);
    channels.add(channel);
    try {
      boolean receiverNeedsIt = port == usualPort && dataPorts.contains(port);
      channel.bind(new InetSocketAddress(telescope.address(), receiverNeedsIt ? 0 : port));
    } catch (SocketException e) {
      // Boards that share an address cannot all have the usual port, and 161 takes privileges.
      if (port != usualPort) {
        throw new BindException(
            "telescope %d cannot listen on %s:%d (%s); change its %s in the array file"
                .formatted(
                    telescope.id(),
                    telescope.address().getHostAddress(),
                    port,
                    e.getMessage(),
                    snmp ? "snmp_port" : "command_port"));
      }
      channel.bind(new InetSocketAddress(telescope.address(), 0));
    }
    channel.configureBlocking(false);
    channel.register(selector, SelectionKey.OP_READ, new Port(bound.size(), snmp));
    return channel.socket().getLocalPort();
  }

  public void serve(Responder responder, Consumer<String> warnings) {
    ByteBuffer buffer = ByteBuffer.allocate(MAX_DATAGRAM_BYTES);
    Runnable loop =
        () -> {
          try {
            while (!closed) {
              selector.select(key -> answer(key, buffer, responder, warnings));
            }
          } catch (IOException e) {
            warnings.accept("the emulated boards no longer take commands: " + e.getMessage());
          }
        };
    thread = new Thread(loop, "ticks-board-control");
    thread.setDaemon(true);
    thread.start();
  }

  private static void answer(
      SelectionKey key, ByteBuffer buffer, Responder responder, Consumer<String> warnings) {
    DatagramChannel channel = (DatagramChannel) key.channel();
    Port port = (Port) key.attachment();
    try {
      SocketAddress sender = channel.receive(buffer.clear());
      byte[] reply =
          sender == null ? null : responder.reply(port.board(), port.snmp(), buffer.flip());
      if (reply != null) {
        channel.send(ByteBuffer.wrap(reply), sender);
      }
    } catch (IOException e) {
      warnings.accept("an emulated board could not answer: " + e.getMessage());
    }
  }

  @Override
  public void close() throws IOException {
    closed = true;
    selector.wakeup();
    try {
      if (thread != null) {
        thread.join();
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    selector.close();
    for (DatagramChannel channel : channels) {
      channel.close();
    }
  }
}
