package io.ticks.control;

import io.ticks.protocol.CommandWord;
import java.io.Closeable;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.StandardProtocolFamily;
import java.nio.ByteBuffer;
import java.nio.channels.DatagramChannel;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.function.BiConsumer;

/** Sends words to many boards at once, and collects their echoes. */
final class CommandLink implements Closeable {
  private final Selector selector = Selector.open();
  // A socket each tells apart boards that share an address, whichever port they echo from.
  private final Map<BoardEndpoint, DatagramChannel> channels = new HashMap<>();
  private final ByteBuffer echo = ByteBuffer.allocate(CommandWord.BYTES + 1);
  private final BiConsumer<BoardEndpoint, IOException> unsendable;

  CommandLink(BiConsumer<BoardEndpoint, IOException> unsendable) throws IOException {
    this.unsendable = unsendable;
  }

  /**
   * Sends each board its word until it echoes, and returns the {@code nanoTime} of each echo.
   *
   * @param interval the wait before a repeat
   * @param patience the wait after the last repeat
   */
  Map<BoardEndpoint, Long> exchange(
      Map<BoardEndpoint, CommandWord> words, int repeats, Duration interval, Duration patience)
      throws IOException, InterruptedException {
    Map<BoardEndpoint, Long> echoed = new HashMap<>();
    for (BoardEndpoint board : words.keySet()) {
      open(board);
    }
    for (int attempt = 0; attempt <= repeats && echoed.size() < words.size(); attempt++) {
      words.forEach(
          (board, word) -> {
            if (!echoed.containsKey(board)) {
              send(board, word);
            }
          });
      long deadline = System.nanoTime() + (attempt < repeats ? interval : patience).toNanos();
      do {
        selector.select(Math.max(1, (deadline - System.nanoTime()) / 1_000_000));
        if (Thread.interrupted()) {
          throw new InterruptedException();
        }
        receive(words, echoed);
      } while (echoed.size() < words.size() && deadline - System.nanoTime() > 0);
    }
    return echoed;
  }

  private void open(BoardEndpoint board) throws IOException {
    if (!channels.containsKey(board)) {
      DatagramChannel channel = DatagramChannel.open(StandardProtocolFamily.INET);
      channels.put(board, channel);
      channel.bind(null).configureBlocking(false).register(selector, SelectionKey.OP_READ, board);
    }
  }

  private void send(BoardEndpoint board, CommandWord word) {
    DatagramChannel channel = channels.get(board);
    try {
      if (channel != null) {
        channel.send(
            ByteBuffer.wrap(word.toBytes()),
            new InetSocketAddress(board.address(), board.commandPort()));
      }
    } catch (IOException e) {
      unsendable.accept(board, e);
    }
  }

  private void receive(Map<BoardEndpoint, CommandWord> words, Map<BoardEndpoint, Long> echoed)
      throws IOException {
    for (SelectionKey key : selector.selectedKeys()) {
      BoardEndpoint board = (BoardEndpoint) key.attachment();
      if (((DatagramChannel) key.channel()).receive(echo.clear()) instanceof InetSocketAddress from
          && (from.getAddress().equals(board.address()) || from.getAddress().isLoopbackAddress())
          && echo.position() == CommandWord.BYTES
          && new CommandWord(echo.getLong(0)).equals(words.get(board))) {
        echoed.putIfAbsent(board, System.nanoTime());
      }
    }
    selector.selectedKeys().clear();
  }

  @Override
  public void close() throws IOException {
    selector.close();
    for (DatagramChannel channel : channels.values()) {
      channel.close();
    }
  }
}
