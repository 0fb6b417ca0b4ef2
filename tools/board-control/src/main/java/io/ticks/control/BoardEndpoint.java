package io.ticks.control;

import java.net.Inet4Address;
import java.util.Collection;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * A board to talk to.
 *
 * @param telescopeId null for a board that was given by its address
 * @param dataPort the port that it should send bunches to
 */
public record BoardEndpoint(
    @Nullable Integer telescopeId,
    Inet4Address address,
    int dataPort,
    int commandPort,
    int snmpPort) {

  static String names(Collection<BoardEndpoint> boards) {
    return boards.stream().map(BoardEndpoint::toString).collect(Collectors.joining(", "));
  }

  @Override
  public String toString() {
    String host = address.getHostAddress();
    return telescopeId == null ? host : "telescope " + telescopeId + " (" + host + ")";
  }
}
