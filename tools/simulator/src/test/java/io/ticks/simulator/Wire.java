package io.ticks.simulator;

import io.ticks.protocol.Bunch;
import io.ticks.protocol.BunchDecoder;
import io.ticks.protocol.MalformedBunchException;
import io.ticks.simulator.model.DatagramSink;
import io.ticks.simulator.model.SentTrigger;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.IntStream;

/** A sink that decodes and keeps all that it is sent. */
final class Wire implements DatagramSink {
  record Datagram(int board, long taiNanos, String hex, Bunch bunch) {}

  final List<Datagram> datagrams = new ArrayList<>();

  @Override
  public void send(int board, long taiNanos, byte[] datagram, int length) {
    Bunch bunch = new Bunch();
    try {
      BunchDecoder.decode(datagram, 0, length, bunch);
    } catch (MalformedBunchException e) {
      throw new AssertionError(e);
    }
    datagrams.add(
        new Datagram(board, taiNanos, HexFormat.of().formatHex(datagram, 0, length), bunch));
  }

  List<Datagram> from(int board) {
    return datagrams.stream().filter(datagram -> datagram.board() == board).toList();
  }

  Bunch last() {
    return datagrams.get(datagrams.size() - 1).bunch();
  }

  List<String> transcript() {
    return datagrams.stream().map(d -> d.board() + " " + d.taiNanos() + " " + d.hex()).toList();
  }

  /** A board's decoded triggers, with no telescope id and no true time. */
  List<SentTrigger> triggers(int board) {
    return from(board).stream()
        .map(Datagram::bunch)
        .flatMap(b -> IntStream.range(0, b.size()).mapToObj(i -> trigger(b, i)))
        .toList();
  }

  static SentTrigger asOnWire(SentTrigger t) {
    return new SentTrigger(
        0,
        t.taiNanos(),
        0,
        t.timeValid(),
        t.busy(),
        t.readoutCounter(),
        t.busyCounter(),
        t.ppsCounter(),
        t.spi());
  }

  private static SentTrigger trigger(Bunch b, int i) {
    return new SentTrigger(
        0,
        b.taiNanos(i),
        0,
        b.timeValid(i),
        b.busy(i),
        b.readoutCounter(i),
        b.busyCounter(i),
        b.ppsCounter(i),
        b.spi(i));
  }
}
