package io.ticks.connector.internal.udp;

import io.ticks.intake.Intake;
import io.ticks.protocol.Bunch;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.StandardSocketOptions;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import org.apache.kafka.connect.errors.ConnectException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The thread that does nothing but drain a task's sockets into its buffer. */
public final class UdpReceiver implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(UdpReceiver.class);

  private static final int MAX_UDP_BYTES = 65_536;

  /** What the kernel charges a socket's buffer for a full bunch, at most. */
  private static final int KERNEL_BYTES_PER_BUNCH = 1280;

  /** Waking for each datagram would cost more than reading it, so let some gather. */
  private static final long MAX_GATHER_NANOS = 4_000_000;

  /** A pause may fill a quarter of the kernel's buffer, at 250,000 bunches a second. */
  private static final long GATHER_NANOS_PER_BUNCH_OF_ROOM = 1000;

  /** A flooded port yields to the others after this many. */
  private static final int TURN = 256;

  /** More than a kernel buffer holds, so all that was waiting has been read even in a flood. */
  private static final int MAX_TURNS = 256;

  private final InetAddress bindAddress;
  private final List<BoardAddress> boards;
  private final DatagramBuffer buffer;
  private final Refusals refusals;
  private final List<UdpPort> ports = new ArrayList<>();
  private final ReadyPorts ready;
  private final Thread thread;
  private final ByteBuffer datagram = ByteBuffer.allocateDirect(MAX_UDP_BYTES);
  private final LastTailer[] droppedTailers;

  private long nowMillis;
  private volatile boolean closing;
  private volatile @Nullable Throwable failure;

  /** Starts to receive on the boards' ports, and binds those that are not {@code open} already. */
  public UdpReceiver(
      String name,
      InetAddress bindAddress,
      int socketBufferBytes,
      List<BoardAddress> boards,
      DatagramBuffer buffer,
      Refusals refusals,
      OpenSockets open) {
    this.bindAddress = bindAddress;
    this.boards = boards;
    this.buffer = buffer;
    this.refusals = refusals;
    droppedTailers = boards.stream().map(board -> new LastTailer()).toArray(LastTailer[]::new);
    thread = new Thread(this::run, "ticks-receiver-" + name + "-" + boards.get(0).port());
    thread.setDaemon(true);
    try {
      ready = new ReadyPorts();
    } catch (IOException e) {
      throw new ConnectException("Cannot open a selector: " + e.getMessage(), e);
    }
    // A socket on another of the host's addresses may be in the way.
    open.closeAllBut(
        boards.stream().map(board -> new InetSocketAddress(bindAddress, board.port())).toList());
    try {
      for (int number : boards.stream().map(BoardAddress::port).distinct().toList()) {
        UdpPort port = UdpPort.bind(bindAddress, number, socketBufferBytes, boards, open);
        ports.add(port);
        ready.add(port);
      }
    } catch (IOException | RuntimeException e) {
      close();
      throw e instanceof ConnectException known ? known : new ConnectException(e);
    }
    buffer.tick(HostClock.millis());
    thread.start();
  }

  private void run() {
    try {
      int room =
          ports.get(0).channel().getOption(StandardSocketOptions.SO_RCVBUF)
              / KERNEL_BYTES_PER_BUNCH;
      long gatherNanos = Math.min(MAX_GATHER_NANOS, room * GATHER_NANOS_PER_BUNCH_OF_ROOM);
      long nextTickMillis = 0;
      while (!closing) {
        long startMillis = HostClock.millis();
        int received = drainAll();
        if (startMillis >= nextTickMillis) {
          if (buffer.takesTick()) {
            tick(startMillis);
          }
          // All tasks tick on the same grid, so that none holds the app back.
          nextTickMillis = (startMillis / Intake.TICK_MILLIS + 1) * Intake.TICK_MILLIS;
        }
        if (received == 0) {
          ready.await(Math.max(1, nextTickMillis - startMillis));
        } else if (received < room / 4) {
          LockSupport.parkNanos(gatherNanos);
        }
      }
    } catch (IOException | RuntimeException | Error e) {
      failure = e;
    }
  }

  /** Reads all that had arrived when it was called, and returns how much it read. */
  private int drainAll() throws IOException {
    int received = 0;
    boolean more = true;
    for (int turn = 0; more && turn < MAX_TURNS; turn++) {
      List<UdpPort> readable = ready.look();
      nowMillis = HostClock.millis();
      more = false;
      for (int i = 0; i < readable.size(); i++) {
        int count = drain(readable.get(i));
        ready.gave(readable.get(i), count);
        received += count;
        more |= count == TURN;
      }
    }
    return received;
  }

  private int drain(UdpPort port) throws IOException {
    for (int count = 0; count < TURN; count++) {
      datagram.clear();
      InetSocketAddress source = (InetSocketAddress) port.channel().receive(datagram);
      if (source == null) {
        return count;
      }
      datagram.flip();
      int board = port.boardsBySource().getValue(source.getAddress());
      int length = datagram.remaining();
      if (board == UdpPort.NO_BOARD) {
        refuse(
            Refusals.UNKNOWN_SENDER,
            source,
            port,
            "unknown sender: no board has this address and port");
      } else if (!Bunch.isPossibleLength(length)) {
        refuse(
            boards.get(board).telescopeId(),
            source,
            port,
            "length " + length + " is not a 20-byte tailer after 0 to 25 triggers of 12 bytes");
      } else if (buffer.offer(board, source.getPort(), nowMillis, datagram)) {
        droppedTailers[board].forget();
      } else {
        droppedTailers[board].keep(datagram);
      }
    }
    return TURN;
  }

  private void refuse(int telescopeId, InetSocketAddress source, UdpPort port, String reason) {
    refusals.refuse(
        telescopeId,
        source.getAddress(),
        source.getPort(),
        port.number(),
        reason,
        datagram,
        nowMillis);
  }

  /**
   * A tick without a word from a board whose datagrams were dropped would make it look silent, and
   * the app would soon let the other cameras drop the showers that they share with it.
   */
  private void tick(long startMillis) {

    for (int board = 0; board < droppedTailers.length; board++) {
      LastTailer tailer = droppedTailers[board];
      if (tailer.isKept()) {
        buffer.put(board, 0, nowMillis, ByteBuffer.wrap(tailer.asHeartbeat()));
        tailer.forget();
      }
    }
    buffer.tick(startMillis);
  }

  /** Fails the task if this thread has died. */
  public void throwIfFailed() {
    Throwable cause = failure;
    if (cause != null) {
      throw new ConnectException("Receiving from the boards failed: " + cause, cause);
    }
  }

  /** Stops, and leaves its sockets open for another. All in the buffer can then be read. */
  public void handOver(OpenSockets open) {
    if (closing) {
      return;
    }
    closing = true;
    ready.wake();
    try {
      thread.join();
      tick(HostClock.millis());
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    try {
      // A registered channel keeps its port until its selector lets go of it.
      ready.close();
    } catch (IOException e) {
      LOG.warn("A selector did not close", e);
    }
    ports.forEach(
        port -> open.add(new InetSocketAddress(bindAddress, port.number()), port.channel()));
  }

  /** Stops, and frees the ports. */
  @Override
  public void close() {
    try (OpenSockets open = new OpenSockets()) {
      handOver(open);
    }
  }
}
