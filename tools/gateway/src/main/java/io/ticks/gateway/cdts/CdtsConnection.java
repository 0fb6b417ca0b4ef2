package io.ticks.gateway.cdts;

import java.io.Closeable;
import java.io.EOFException;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.StandardSocketOptions;
import java.net.UnknownHostException;
import java.nio.ByteBuffer;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.nio.channels.SocketChannel;
import java.time.Duration;
import java.util.function.BooleanSupplier;

/** One TCP connection to the software that takes the records. */
public final class CdtsConnection implements Closeable {
  private static final int CONNECT_MILLIS = 5000;
  private static final long CHECK_MILLIS = 100;
  // Small, because what waits here is lost if the other host vanishes.
  private static final int SEND_BUFFER_BYTES = 128 * 1024;

  private final Selector selector = Selector.open();
  private final SocketChannel channel = SocketChannel.open();
  private final ByteBuffer ignored = ByteBuffer.allocate(4096);
  private final SelectionKey key;

  public CdtsConnection(String host, int port) throws IOException {
    try {
      InetSocketAddress address = new InetSocketAddress(host, port);
      if (address.isUnresolved()) {
        throw new UnknownHostException("unknown host");
      }
      channel.setOption(StandardSocketOptions.TCP_NODELAY, true);
      channel.setOption(StandardSocketOptions.SO_KEEPALIVE, true);
      channel.setOption(StandardSocketOptions.SO_SNDBUF, SEND_BUFFER_BYTES);
      channel.socket().connect(address, CONNECT_MILLIS);
      key = channel.configureBlocking(false).register(selector, SelectionKey.OP_WRITE);
    } catch (IOException e) {
      close();
      throw e;
    }
  }

  /** Writes it all, however slow the receiver, unless told to give up. Says whether it did. */
  boolean write(ByteBuffer bytes, BooleanSupplier giveUp) throws IOException {
    while (bytes.hasRemaining()) {
      if (channel.write(bytes) == 0 && select() == 0 && giveUp.getAsBoolean()) {
        return false;
      }
    }
    return true;
  }

  /** Fails if the receiver has gone, which a write would reveal only after it was too late. */
  void requireOpen() throws IOException {
    if (channel.read(ignored.clear()) < 0) {
      throw new EOFException("the receiver closed the connection");
    }
  }

  /** Ends the stream, and fails if the receiver then drops what it has not read. */
  void finish(Duration patience) throws IOException {
    requireOpen();
    channel.shutdownOutput();
    key.interestOps(SelectionKey.OP_READ);
    long deadline = System.nanoTime() + patience.toNanos();
    while (channel.read(ignored.clear()) >= 0 && deadline - System.nanoTime() > 0) {
      select();
    }
  }

  private int select() throws IOException {
    selector.selectedKeys().clear();
    return selector.select(CHECK_MILLIS);
  }

  @Override
  public void close() throws IOException {
    selector.close();
    channel.close();
  }
}
