package io.ticks.capture;

import io.ticks.array.InvalidFileException;
import io.ticks.array.Telescope;
import io.ticks.array.TelescopeArray;
import io.ticks.capture.pcap.CapturedDatagram;
import io.ticks.protocol.Bunch;
import io.ticks.protocol.BunchDecoder;
import io.ticks.protocol.MalformedBunchException;
import java.net.Inet4Address;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** Tells which board sent a captured datagram. */
final class CapturedBoards {
  private final Map<Sender, Telescope> bySender = new HashMap<>();
  private final Map<Inet4Address, List<Telescope>> byAddress = new HashMap<>();

  private record Sender(Inet4Address address, int port) {
    long addressBits() {
      return Integer.toUnsignedLong(ByteBuffer.wrap(address.getAddress()).getInt());
    }

    int lastOctet() {
      return (int) (addressBits() & 0xFF);
    }
  }

  CapturedBoards(TelescopeArray array) {
    for (Telescope telescope : array.telescopes()) {
      bySender.put(new Sender(telescope.address(), telescope.port()), telescope);
      byAddress.computeIfAbsent(telescope.address(), address -> new ArrayList<>()).add(telescope);
    }
  }

  /**
   * The telescope with the datagram's address and port, or null. A bunch to another port counts too
   * if only one telescope has that address, since ports change between a capture and its use.
   */
  @Nullable Telescope senderOf(CapturedDatagram datagram) {
    Telescope exact = bySender.get(new Sender(datagram.source(), datagram.port()));
    if (exact != null) {
      return exact;
    }
    List<Telescope> candidates = byAddress.getOrDefault(datagram.source(), List.of());
    return candidates.size() == 1 && looksLikeBunch(datagram) ? candidates.get(0) : null;
  }

  /** Other protocols have datagrams of the same lengths, so ask for the version or the port too. */
  static boolean looksLikeBunch(CapturedDatagram datagram) {
    byte[] payload = datagram.payload();
    if (!Bunch.isPossibleLength(payload.length)) {
      return false;
    }
    Bunch bunch = new Bunch();
    try {
      BunchDecoder.decode(payload, 0, payload.length, bunch);
    } catch (MalformedBunchException e) {
      return false;
    }
    return bunch.formatVersion() == Bunch.KNOWN_FORMAT_VERSION
        || datagram.port() == Telescope.DEFAULT_PORT;
  }

  /**
   * Reads a whole capture to find its boards. Their ids are their addresses' last numbers if those
   * differ, and otherwise count from 1 in the order of address and port.
   */
  static TelescopeArray discover(CaptureParts reader, Runnable onDatagram)
      throws InvalidFileException {
    Set<Sender> senders =
        new TreeSet<>(Comparator.comparingLong(Sender::addressBits).thenComparingInt(Sender::port));

    for (CapturedDatagram datagram = reader.next(); datagram != null; datagram = reader.next()) {
      onDatagram.run();
      Sender sender = new Sender(datagram.source(), datagram.port());
      if (!senders.contains(sender) && looksLikeBunch(datagram)) {
        senders.add(sender);
      }
      if (senders.size() > TelescopeArray.MAX_TELESCOPES) {
        throw new InvalidFileException(
            reader.name(),
            "more than " + TelescopeArray.MAX_TELESCOPES + " senders look like boards",
            "name the real ones with --array");
      }
    }
    boolean byOctet =
        senders.stream().map(Sender::lastOctet).filter(octet -> octet > 0).distinct().count()
            == senders.size();
    List<Telescope> telescopes = new ArrayList<>();
    for (Sender sender : senders) {
      int id = byOctet ? sender.lastOctet() : telescopes.size() + 1;
      telescopes.add(Telescope.of(id, sender.address(), sender.port()));
    }
    return new TelescopeArray(telescopes);
  }
}
