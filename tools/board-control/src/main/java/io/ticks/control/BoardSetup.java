package io.ticks.control;

import io.ticks.errors.InputException;
import java.net.Inet4Address;
import java.net.SocketException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What boards are told before they start.
 *
 * @param destination where bunches go; null for each board's default, or 127.0.0.1 on loopback
 * @param port the port that they go to; null for each board's own data port
 * @param mac the destination's MAC address; null for that of this machine's interface
 */
public record BoardSetup(
    @Nullable Inet4Address destination,
    @Nullable Integer port,
    @Nullable Long mac,
    BoardRequest spi,
    BoardRequest throttle) {
  /** The requests for one board, in order. Every board gets the same number. */
  List<BoardRequest> requests(BoardEndpoint board) throws SocketException {
    List<BoardRequest> requests = new ArrayList<>(List.of(BoardRequest.RESET));
    requests.addAll(destinationRequests(board));
    requests.addAll(List.of(spi, throttle));
    return requests;
  }

  List<BoardRequest> destinationRequests(BoardEndpoint board) throws SocketException {
    Inet4Address to = destinationOf(board);
    BoardRequest ip = BoardRequest.ip(to);
    return List.of(
        BoardRequest.mac(mac == null ? localMac(board, to) : mac),
        to.equals(Addresses.defaultDestination(board.address()))
            ? new BoardRequest(ip.word(), ip.meaning() + " (its default destination)")
            : ip,
        BoardRequest.port(portOf(board)));
  }

  Inet4Address destinationOf(BoardEndpoint board) {
    if (destination != null) {
      return destination;
    }
    return board.address().isLoopbackAddress()
        ? Addresses.ip("127.0.0.1")
        : Addresses.defaultDestination(board.address());
  }

  int portOf(BoardEndpoint board) {
    return port == null ? board.dataPort() : port;
  }

  private static long localMac(BoardEndpoint board, Inet4Address to) throws SocketException {
    return Addresses.localMac(to)
        .orElseThrow(
            () ->
                new InputException(
                    "%s would send to %s, which is not this machine; give that host's --mac, or --to."
                        .formatted(board, to.getHostAddress())));
  }
}
