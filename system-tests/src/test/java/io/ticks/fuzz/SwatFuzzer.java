package io.ticks.fuzz;

import static org.assertj.core.api.Assertions.assertThat;

import io.ticks.protocol.internal.swat.MalformedPacketException;
import io.ticks.protocol.internal.swat.SwatConnect;
import io.ticks.protocol.internal.swat.SwatParser;
import io.ticks.protocol.internal.swat.SwatTrigger;
import io.ticks.swat.CameraClient;
import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;

/** What a camera sends. It must mean the same whether it comes at once or in pieces. */
public final class SwatFuzzer implements Fuzzer {
  private static final int CONNECT_BYTES = 56;

  @Override
  public List<byte[]> seeds() {
    CameraClient client = new CameraClient(3, true);
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    bytes.writeBytes(client.connect());
    client.accept = new CameraClient.Accept(1, 0, 0);
    for (int id = 1; id <= 2; id++) {
      client.submit(CameraClient.Record.of(id, 5_000_000_123L + id, 3, true));
      bytes.writeBytes(client.flush());
    }
    return List.of(bytes.toByteArray());
  }

  @Override
  public void parse(byte[] input) {
    assertThat(read(input, 7)).isEqualTo(read(input, input.length));
  }

  private static List<Object> read(byte[] input, int pieceBytes) {
    List<Object> found = new ArrayList<>();
    SwatParser parser = new SwatParser();
    ByteBuffer in = ByteBuffer.allocate(CONNECT_BYTES + pieceBytes);
    SwatConnect connect = null;
    try {
      for (int at = 0; at < input.length; at += pieceBytes) {
        in.put(input, at, Math.min(pieceBytes, input.length - at)).flip();
        connect = connect == null ? parser.connect(in) : connect;
        if (connect != null) {
          parser.triggers(in, t -> found.add(List.of(t.id, t.packet, checked(t.time), t.details)));
        }
        assertThat(in.remaining()).as("bytes left over").isLessThan(CONNECT_BYTES);
        in.compact();
      }
    } catch (MalformedPacketException refusal) {
      found.add(refusal.getMessage());
    }
    found.add(connect);
    return found;
  }

  private static long checked(long time) {
    assertThat(SwatTrigger.stampNanos(time) / 1_000_000_000).isEqualTo(time >>> 32);
    return time;
  }
}
