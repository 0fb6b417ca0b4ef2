package io.ticks.control;

import io.ticks.errors.FailureException;
import io.ticks.errors.InputException;
import io.ticks.protocol.CommandWord;
import io.ticks.protocol.LeapSeconds;
import io.ticks.protocol.internal.BoardOid;
import java.io.IOException;
import java.net.BindException;
import java.net.Inet4Address;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.function.Consumer;

/** Checks one board over the network, and records its commands and bunches. */
public final class BoardCheck {
  /** More than a board at its highest rate sends in the longest step. */
  private static final int MAX_WAITING = 100_000;

  private static final Duration UNECHOED_WAIT = Duration.ofMillis(20);

  /**
   * Stands in the capture for the port that commands leave from, which is any but the data port.
   */
  private static final int SENDER_PORT = 49_152;

  private BoardCheck() {}

  /** Resets the board, and leaves it in standby. Only the destination of the setup counts. */
  public static CheckFindings run(
      BoardEndpoint given,
      BoardSetup setup,
      ControlSettings settings,
      Path capture,
      Consumer<String> warnings)
      throws IOException, InterruptedException {
    BoardEndpoint board =
        new BoardEndpoint(
            given.telescopeId(),
            given.address(),
            setup.portOf(given),
            given.commandPort(),
            given.snmpPort());
    Inet4Address to = setup.destinationOf(board);
    if (Addresses.localMac(to).isEmpty()) {
      throw new InputException(
          "%s would send to %s, which is not this machine; give --to with this machine's address."
              .formatted(board, to.getHostAddress()));
    }
    List<CommandWord> destination =
        setup.destinationRequests(board).stream().map(BoardRequest::word).toList();
    try (PcapWriter pcap = new PcapWriter(capture);
        CommandLink link =
            new CommandLink(
                (b, e) -> warnings.accept("cannot send to " + b + ": " + e.getMessage() + "."));
        SnmpLink snmp =
            new SnmpLink(settings.community(), settings.timeout(), settings.retries())) {
      Network network =
          new Network(
              board, new InetSocketAddress(to, board.dataPort()), settings, link, snmp, pcap);
      BunchListener listener = new BunchListener(List.of(board), (b, heard) -> network.add(heard));
      try (listener) {
        long offset = LeapSeconds.system().taiNanos(Instant.now()) - System.nanoTime();
        return CheckProcedure.run(network, destination, new BoardClock(Ticker.SYSTEM, offset));
      }
    } catch (BindException e) {
      Files.delete(capture);
      throw new FailureException(
          "cannot receive on UDP port %s (%s), so the board was left alone; stop the receiver that has it, or give --to-port."
              .formatted(board.dataPort(), e.getMessage()),
          e);
    }
  }

  /** The real board. What has never answered is not waited for again. */
  private static final class Network implements BoardUnderTest {
    private final BoardEndpoint board;
    private final InetSocketAddress host;
    private final ControlSettings settings;
    private final CommandLink link;
    private final SnmpLink snmp;
    private final PcapWriter pcap;
    private final BlockingQueue<HeardDatagram> waiting = new LinkedBlockingQueue<>(MAX_WAITING);
    private int sent;
    private int echoes;
    private int asked;
    private int answers;

    Network(
        BoardEndpoint board,
        InetSocketAddress host,
        ControlSettings settings,
        CommandLink link,
        SnmpLink snmp,
        PcapWriter pcap) {
      this.board = board;
      this.host = host;
      this.settings = settings;
      this.link = link;
      this.snmp = snmp;
      this.pcap = pcap;
    }

    void add(HeardDatagram datagram) {
      if (waiting.offer(datagram)) {
        pcap.write(new InetSocketAddress(board.address(), host.getPort()), host, datagram.bytes());
      }
    }

    @Override
    public Ticker ticker() {
      return Ticker.SYSTEM;
    }

    @Override
    public boolean send(CommandWord word) throws IOException, InterruptedException {
      boolean mute = sent++ > 0 && echoes == 0;
      // An external trigger might fire twice.
      int repeats =
          mute || word.function() == CommandWord.Function.EXTERNAL_TRIGGER ? 0 : settings.retries();
      Duration wait = mute ? UNECHOED_WAIT : settings.timeout();
      InetSocketAddress port = new InetSocketAddress(board.address(), board.commandPort());
      InetSocketAddress sender = new InetSocketAddress(host.getAddress(), SENDER_PORT);
      pcap.write(sender, port, word.toBytes());
      boolean echoed = !link.exchange(Map.of(board, word), repeats, wait, wait).isEmpty();
      if (echoed) {
        echoes++;
        pcap.write(port, sender, word.toBytes());
      }
      Thread.sleep(ControlSession.PAUSE_MILLIS);
      return echoed;
    }

    @Override
    public Optional<SnmpReading> read(BoardOid... oids) {
      Optional<SnmpReading> reading =
          asked++ > 0 && answers == 0 ? Optional.empty() : snmp.read(board, oids);
      answers += reading.isPresent() ? 1 : 0;
      return reading;
    }

    @Override
    public List<HeardDatagram> heard() {
      List<HeardDatagram> heard = new ArrayList<>();
      waiting.drainTo(heard);
      return heard;
    }
  }
}
