package io.ticks.control;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.ticks.errors.FailureException;
import io.ticks.protocol.LeapSeconds;
import io.ticks.protocol.internal.BoardOid;
import java.io.Closeable;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Map;

/** Reads every value that boards serve over SNMP. */
public final class StatusReader implements Closeable {
  private final List<BoardEndpoint> boards;
  private final SnmpLink snmp;
  private List<BoardEndpoint> silent = List.of();

  public StatusReader(List<BoardEndpoint> boards, ControlSettings settings) throws IOException {
    ControlSession.requireOwnPorts(boards, "snmp_port", BoardEndpoint::snmpPort);
    this.boards = List.copyOf(boards);
    snmp = new SnmpLink(settings.community(), settings.timeout(), settings.retries());
  }

  /** The OIDs that a reading asks for. */
  public List<String> oids() {
    return Arrays.stream(BoardOid.values()).map(BoardOid::dotted).toList();
  }

  /** Each board's values by name, with its warnings. A board that does not answer has a row too. */
  public List<ObjectNode> read(LeapSeconds table) {
    Map<BoardEndpoint, SnmpReading> readings = snmp.read(boards, BoardOid.values());
    silent = boards.stream().filter(board -> !readings.containsKey(board)).toList();
    return boards.stream()
        .map(board -> StatusFields.of(board, readings.get(board), table))
        .toList();
  }

  /** Fails unless every board answered the last reading. */
  public void requireAnswers() {
    if (!silent.isEmpty()) {
      throw new FailureException(
          "no SNMP answer from "
              + BoardEndpoint.names(silent)
              + "; check power, link, address, --snmp-port and --community.");
    }
  }

  @Override
  public void close() throws IOException {
    snmp.close();
  }
}
