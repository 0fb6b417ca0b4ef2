package io.ticks.simulator.control;

import io.ticks.protocol.internal.BoardOid;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Map;
import java.util.NavigableMap;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.snmp4j.PDU;
import org.snmp4j.asn1.BER;
import org.snmp4j.asn1.BERInputStream;
import org.snmp4j.mp.SnmpConstants;
import org.snmp4j.smi.Integer32;
import org.snmp4j.smi.Null;
import org.snmp4j.smi.OID;
import org.snmp4j.smi.OctetString;
import org.snmp4j.smi.Variable;
import org.snmp4j.smi.VariableBinding;

/**
 * Answers read-only SNMP 2c requests. It uses SNMP4J's codec but not its transports, which would
 * take a thread for each board.
 */
public final class SnmpAgent {
  private static final int MAX_BULK_VALUES = 32;

  private SnmpAgent() {}

  /** The reply to a datagram, or null where an agent keeps quiet. */
  public static byte @Nullable [] answer(
      ByteBuffer datagram, Supplier<NavigableMap<OID, Variable>> values) throws IOException {
    Integer32 version = new Integer32();
    OctetString community = new OctetString();
    PDU request = new PDU();
    try (BERInputStream in = new BERInputStream(datagram)) {
      BER.decodeHeader(in, new BER.MutableByte());
      version.decodeBER(in);
      community.decodeBER(in);
      request.decodeBER(in);
    } catch (IOException | RuntimeException malformed) {
      return null;
    }
    boolean ours =
        version.getValue() == SnmpConstants.version2c
            && community.equals(new OctetString(BoardOid.COMMUNITY))
            && request.getVariableBindings().stream().allMatch(named -> named.getOid().isValid());
    PDU response = ours ? respond(request, values.get()) : null;
    if (response == null) {
      return null;
    }
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    BER.encodeHeader(
        out,
        BER.SEQUENCE,
        version.getBERLength() + community.getBERLength() + response.getBERLength());
    version.encodeBER(out);
    community.encodeBER(out);
    response.encodeBER(out);
    return out.toByteArray();
  }

  private static @Nullable PDU respond(PDU request, NavigableMap<OID, Variable> values) {
    PDU response = new PDU();
    response.setType(PDU.RESPONSE);
    response.setRequestID(request.getRequestID());
    for (VariableBinding named : request.getVariableBindings()) {
      OID oid = named.getOid();
      switch (request.getType()) {
        case PDU.GET ->
            response.add(new VariableBinding(oid, values.getOrDefault(oid, Null.noSuchObject)));
        case PDU.GETNEXT, PDU.GETBULK -> response.add(after(oid, values));
        case PDU.SET -> {
          response.add(new VariableBinding(oid));
          response.setErrorStatus(PDU.notWritable);
          response.setErrorIndex(1);
        }
        default -> {
          return null;
        }
      }
    }
    if (request.getType() == PDU.GETBULK) {
      repeat(request, response, values);
    }
    return response;
  }

  private static void repeat(PDU request, PDU response, NavigableMap<OID, Variable> values) {
    int repeaters = request.size() - Math.max(0, request.getNonRepeaters());
    long wanted = request.size() + (request.getMaxRepetitions() - 1L) * repeaters;
    while (repeaters > 0 && response.size() < Math.min(wanted, MAX_BULK_VALUES)) {
      VariableBinding previous = response.get(response.size() - repeaters);
      if (previous.isException() && repeaters == 1) {
        return;
      }
      response.add(after(previous.getOid(), values));
    }
  }

  private static VariableBinding after(OID oid, NavigableMap<OID, Variable> values) {
    Map.Entry<OID, Variable> next = values.higherEntry(oid);
    return next == null
        ? new VariableBinding(oid, Null.endOfMibView)
        : new VariableBinding(next.getKey(), next.getValue());
  }
}
