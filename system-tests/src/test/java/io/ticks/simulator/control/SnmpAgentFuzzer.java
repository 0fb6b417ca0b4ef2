package io.ticks.simulator.control;

import static org.assertj.core.api.Assertions.assertThat;

import io.ticks.fuzz.Fuzzer;
import io.ticks.protocol.internal.BoardOid;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.snmp4j.smi.Gauge32;
import org.snmp4j.smi.OID;
import org.snmp4j.smi.Variable;

/** The emulator's agent answers briefly or keeps quiet, and never answers an answer. */
public final class SnmpAgentFuzzer implements Fuzzer {
  private final NavigableMap<OID, Variable> values = new TreeMap<>();

  public SnmpAgentFuzzer() {
    for (BoardOid oid : BoardOid.values()) {
      values.put(new OID(oid.dotted()), new Gauge32(1));
    }
  }

  @Override
  public List<byte[]> seeds() throws IOException {
    // GET, GETNEXT, SET and GETBULK of the link state.
    String request =
        "302902010104067075626c6963%s1c02010102010002010a3011300f060b2b060104016065010701000500";
    List<byte[]> seeds =
        Stream.of("a0", "a1", "a3", "a5")
            .map(request::formatted)
            .map(HexFormat.of()::parseHex)
            .toList();
    for (byte[] seed : seeds) {
      assertThat(answer(seed)).isNotNull();
    }
    return seeds;
  }

  @Override
  public void parse(byte[] input) throws IOException {
    byte[] reply = answer(Arrays.copyOf(input, Math.min(input.length, 1500)));
    if (reply != null) {
      assertThat(reply.length).isLessThan(8000);
      assertThat(answer(reply)).isNull();
    }
  }

  private byte[] answer(byte[] datagram) throws IOException {
    return SnmpAgent.answer(ByteBuffer.wrap(datagram), () -> values);
  }
}
