package io.ticks.control;

import java.io.Closeable;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.StandardProtocolFamily;
import java.net.StandardSocketOptions;
import java.nio.ByteBuffer;
import java.nio.channels.DatagramChannel;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** Receives boards' datagrams on their data ports, on a thread of its own. */
final class BunchListener implements Closeable {
  private static final int SOCKET_BYTES = 8 << 20;
  private static final int MAX_DATAGRAM_BYTES = 1500;

  private final Selector selector = Selector.open();
  private final List<DatagramChannel> channels = new ArrayList<>();
  private final ByteBuffer buffer = ByteBuffer.allocate(MAX_DATAGRAM_BYTES);
  private final List<BoardEndpoint> boards;
  private final BiConsumer<BoardEndpoint, HeardDatagram> taker;
  private final Thread thread = new Thread(this::receive, "ticks-bunches");
  private volatile boolean closed;
  private volatile @Nullable IOException failure;

  /** Throws {@link java.net.BindException} where another receiver has a port. */
  BunchListener(List<BoardEndpoint> boards, BiConsumer<BoardEndpoint, HeardDatagram> taker)
      throws IOException {
    this.boards = boards;
    this.taker = taker;
    boolean local = boards.stream().allMatch(board -> board.address().isLoopbackAddress());
    try {
      for (int port : boards.stream().mapToInt(BoardEndpoint::dataPort).distinct().toArray()) {
        DatagramChannel channel = DatagramChannel.open(StandardProtocolFamily.INET);
        channels.add(channel);
        channel
            .setOption(StandardSocketOptions.SO_RCVBUF, SOCKET_BYTES)
            .bind(new InetSocketAddress(local ? "127.0.0.1" : "0.0.0.0", port))
            .configureBlocking(false)
            .register(selector, SelectionKey.OP_READ);
      }
    } catch (IOException e) {
      close();
      throw e;
    }
    thread.setDaemon(true);
    thread.start();
  }

  private void receive() {
    try {
      while (!closed) {
        selector.select();
        for (SelectionKey key : selector.selectedKeys()) {
          drain((DatagramChannel) key.channel());
        }
        selector.selectedKeys().clear();
      }
    } catch (IOException e) {
      failure = e;
    }
  }

  private void drain(DatagramChannel channel) throws IOException {
    int port = channel.socket().getLocalPort();
    while (!closed && channel.receive(buffer.clear()) instanceof InetSocketAddress from) {
      for (BoardEndpoint board : boards) {
        if (board.dataPort() == port && board.address().equals(from.getAddress())) {
          byte[] bytes = Arrays.copyOf(buffer.array(), buffer.position());
          taker.accept(board, new HeardDatagram(System.nanoTime(), bytes));
        }
      }
    }
  }

  @Override
  public void close() throws IOException {
    closed = true;
    selector.wakeup();
    try {
      thread.join();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    selector.close();
    for (DatagramChannel channel : channels) {
      channel.close();
    }
    IOException failed = failure;
    if (failed != null) {
      throw failed;
    }
  }
}
