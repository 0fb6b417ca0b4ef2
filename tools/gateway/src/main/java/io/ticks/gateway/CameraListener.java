package io.ticks.gateway;

import io.ticks.errors.ErrorText;
import io.ticks.errors.FailureException;
import io.ticks.gateway.swat.Cameras;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetSocketAddress;
import java.net.StandardSocketOptions;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import java.util.function.Consumer;

/** The port that cameras connect to. */
final class CameraListener implements AutoCloseable {
  private static final int BACKLOG = 256;
  private static final int ACCEPTS_PER_TURN = 16;

  /** What a stalled network holds back comes all at once, and must fit in the client's buffer. */
  private static final int SEND_BUFFER_BYTES = 1 << 16;

  private final ServerSocketChannel server;
  private final Consumer<String> messages;
  private boolean failing;

  CameraListener(InetSocketAddress address, Consumer<String> messages) {
    this.messages = messages;
    try {
      server = ServerSocketChannel.open();
      try {
        server.setOption(StandardSocketOptions.SO_REUSEADDR, true).bind(address, BACKLOG);
        server.configureBlocking(false);
      } catch (IOException e) {
        server.close();
        throw e;
      }
    } catch (IOException e) {
      throw new FailureException(
          "cannot listen on %s port %d (%s); change --port or --listen."
              .formatted(address.getHostString(), address.getPort(), e.getMessage()),
          e);
    }
  }

  InetSocketAddress address() {
    return new InetSocketAddress(server.socket().getInetAddress(), server.socket().getLocalPort());
  }

  void acceptInto(Cameras cameras, long nowMillis) {
    try {
      for (int i = 0; i < ACCEPTS_PER_TURN; i++) {
        SocketChannel channel = server.accept();
        if (channel == null) {
          return;
        }
        cameras.add(
            prepare(channel), channel.socket().getInetAddress().getHostAddress(), nowMillis);
        failing = false;
      }
    } catch (IOException e) {
      if (!failing) {
        messages.accept("a connection could not be accepted: " + ErrorText.describe(e));
      }
      failing = true;
    }
  }

  private static SocketChannel prepare(SocketChannel channel) throws IOException {
    try {
      channel.configureBlocking(false);
      return channel
          .setOption(StandardSocketOptions.TCP_NODELAY, true)
          .setOption(StandardSocketOptions.SO_KEEPALIVE, true)
          .setOption(StandardSocketOptions.SO_SNDBUF, SEND_BUFFER_BYTES);
    } catch (IOException e) {
      channel.close();
      throw e;
    }
  }

  @Override
  public void close() {
    try {
      server.close();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
