package io.ticks.control;

import io.ticks.protocol.Bunch;
import java.io.Closeable;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;

/** The stamps that boards make from now on. */
public interface StampFeed extends Closeable {
  /** A trigger of one of the boards. */
  record Stamp(BoardEndpoint board, long taiNanos, int spi) {}

  /** Gives those that have come, or the first that come within this time. */
  void poll(Duration timeout, Consumer<Stamp> taker) throws InterruptedException;

  /** Receives the bunches itself. Throws {@link java.net.BindException} if another does. */
  static StampFeed fromPorts(List<BoardEndpoint> boards) throws IOException {
    record Heard(BoardEndpoint board, HeardDatagram datagram) {}
    BlockingQueue<Heard> queue = new LinkedBlockingQueue<>(100_000);
    BunchListener listener =
        new BunchListener(
            boards,
            (board, datagram) -> {
              // The oldest are from before the first shot.
              while (!queue.offer(new Heard(board, datagram))) {
                queue.poll();
              }
            });
    return new StampFeed() {
      @Override
      public void poll(Duration timeout, Consumer<Stamp> taker) throws InterruptedException {
        List<Heard> heard = new ArrayList<>();
        Heard first = queue.poll(timeout.toNanos(), TimeUnit.NANOSECONDS);
        if (first != null) {
          heard.add(first);
          queue.drainTo(heard);
        }
        for (Heard each : heard) {
          Bunch bunch = each.datagram().bunch().orElse(null);
          for (int i = 0; bunch != null && i < bunch.size(); i++) {
            taker.accept(new Stamp(each.board(), bunch.taiNanos(i), bunch.spi(i)));
          }
        }
      }

      @Override
      public void close() throws IOException {
        listener.close();
      }
    };
  }
}
