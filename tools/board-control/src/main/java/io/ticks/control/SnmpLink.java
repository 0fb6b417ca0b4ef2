package io.ticks.control;

import io.ticks.protocol.internal.BoardOid;
import java.io.Closeable;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import org.snmp4j.CommunityTarget;
import org.snmp4j.MessageDispatcherImpl;
import org.snmp4j.PDU;
import org.snmp4j.Snmp;
import org.snmp4j.mp.MPv2c;
import org.snmp4j.mp.SnmpConstants;
import org.snmp4j.smi.OID;
import org.snmp4j.smi.OctetString;
import org.snmp4j.smi.UdpAddress;
import org.snmp4j.smi.Variable;
import org.snmp4j.smi.VariableBinding;
import org.snmp4j.transport.DefaultUdpTransportMapping;

/** Reads boards over SNMP 2c: all boards at once, and one OID in each GET, as a board needs. */
final class SnmpLink implements Closeable {
  private static final int MAX_BOARDS_AT_ONCE = 128;

  private final ExecutorService readers = Executors.newFixedThreadPool(MAX_BOARDS_AT_ONCE);
  private final Snmp snmp;
  private final String community;
  private final Duration timeout;
  private final int retries;

  SnmpLink(String community, Duration timeout, int retries) throws IOException {
    this.community = community;
    this.timeout = timeout;
    this.retries = retries;
    MessageDispatcherImpl dispatcher = new MessageDispatcherImpl();
    dispatcher.addMessageProcessingModel(new MPv2c());
    snmp = new Snmp(dispatcher, new DefaultUdpTransportMapping(new UdpAddress("0.0.0.0/0")));
    snmp.listen();
  }

  /** The readings of the boards that answered, in their order. */
  Map<BoardEndpoint, SnmpReading> read(List<BoardEndpoint> boards, BoardOid... oids) {
    Map<BoardEndpoint, CompletableFuture<Optional<SnmpReading>>> pending = new LinkedHashMap<>();
    for (BoardEndpoint board : boards) {
      pending.put(board, CompletableFuture.supplyAsync(() -> read(board, oids), readers));
    }
    Map<BoardEndpoint, SnmpReading> readings = new LinkedHashMap<>();
    pending.forEach((board, result) -> result.join().ifPresent(r -> readings.put(board, r)));
    return readings;
  }

  Optional<SnmpReading> read(BoardEndpoint board, BoardOid... oids) {
    CommunityTarget<UdpAddress> agent =
        new CommunityTarget<>(
            new UdpAddress(board.address(), board.snmpPort()), new OctetString(community));
    agent.setVersion(SnmpConstants.version2c);
    agent.setTimeout(Math.max(1, timeout.toMillis()));
    agent.setRetries(retries);
    Map<BoardOid, Variable> values = new EnumMap<>(BoardOid.class);
    Instant clockReadAt = Instant.now();
    for (BoardOid oid : oids) {
      PDU request = new PDU();
      request.add(new VariableBinding(new OID(oid.dotted())));
      PDU response;
      try {
        response = snmp.get(request, agent).getResponse();
      } catch (IOException unreachable) {
        return Optional.empty();
      }
      if (response == null) {
        return Optional.empty();
      }
      if (oid == BoardOid.TAI_SECONDS) {
        clockReadAt = Instant.now();
      }
      if (response.getErrorStatus() == PDU.noError
          && response.size() == 1
          && !response.get(0).isException()) {
        values.put(oid, response.get(0).getVariable());
      }
    }
    return Optional.of(new SnmpReading(values, clockReadAt));
  }

  @Override
  public void close() throws IOException {
    readers.shutdownNow();
    snmp.close();
  }
}
