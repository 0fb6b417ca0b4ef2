package io.ticks.connector.internal.udp;

import java.io.IOException;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.util.ArrayList;
import java.util.List;

/**
 * Knows which ports to read. A busy port is read at every look and is not watched meanwhile, since
 * the kernel does extra work for each datagram on a watched socket. It is for one thread, apart
 * from {@link #wake}.
 */
final class ReadyPorts implements AutoCloseable {
  /** A port is busy from the read that gives this many, until one gives none. */
  private static final int BUSY_DATAGRAMS = 8;

  private final Selector selector = Selector.open();
  private final List<UdpPort> busy = new ArrayList<>();
  private final List<UdpPort> ready = new ArrayList<>();

  ReadyPorts() throws IOException {}

  void add(UdpPort port) throws IOException {
    port.channel().register(selector, SelectionKey.OP_READ, port);
  }

  /** Every port that has a datagram now, and perhaps others. The next look reuses the list. */
  List<UdpPort> look() throws IOException {
    ready.clear();
    ready.addAll(busy);
    selector.selectNow(key -> ready.add((UdpPort) key.attachment()));
    return ready;
  }

  /** Notes how many datagrams a port of the last look gave. */
  void gave(UdpPort port, int datagrams) {
    SelectionKey key = port.channel().keyFor(selector);
    boolean watched = key.interestOps() != 0;
    if (watched && datagrams >= BUSY_DATAGRAMS) {
      key.interestOps(0);
      busy.add(port);
    } else if (!watched && datagrams == 0) {
      key.interestOps(SelectionKey.OP_READ);
      busy.remove(port);
    }
  }

  /** Waits for a datagram. Call it after a look in which no port gave any: all are watched then. */
  void await(long millis) throws IOException {
    selector.select(key -> {}, millis);
  }

  void wake() {
    selector.wakeup();
  }

  @Override
  public void close() throws IOException {
    selector.close();
  }
}
