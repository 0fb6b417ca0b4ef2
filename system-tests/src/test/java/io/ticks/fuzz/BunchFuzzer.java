package io.ticks.fuzz;

import static org.assertj.core.api.Assertions.assertThat;

import io.ticks.protocol.Bunch;
import io.ticks.protocol.BunchDecoder;
import io.ticks.protocol.BunchEncoder;
import io.ticks.protocol.MalformedBunchException;
import java.nio.ByteBuffer;
import java.util.List;

/** Datagrams of one board, each after a byte that gives its length in pairs of bytes. */
public final class BunchFuzzer implements Fuzzer {
  @Override
  public List<byte[]> seeds() {
    ByteBuffer input = ByteBuffer.allocate(66);
    for (boolean busy : List.of(false, true)) {
      BunchEncoder.putTrigger(input.put((byte) 16), 5_000_000_123L, true, busy, 9, 1, 5, 77, 1);
      BunchEncoder.putTailer(input, 1, 9, 1, 5, 5, true, true);
    }
    return List.of(input.array());
  }

  @Override
  public void parse(byte[] input) {
    Bunch bunch = new Bunch();
    int at = 0;
    while (at < input.length) {
      int length = Math.min(2 * (input[at] & 0xFF), input.length - ++at);
      try {
        BunchDecoder.decode(input, at, length, bunch);
        assertThat(20 + 12 * bunch.size()).isEqualTo(length);
        for (int i = 0; i < bunch.size(); i++) {
          assertThat(bunch.nanoseconds(i)).isBetween(0, 999_999_999);
          assertThat(bunch.taiNanos(i)).isNotNegative();
          assertThat((byte) bunch.readoutCounter(i)).isEqualTo(input[at + 12 * i + 2]);
        }
      } catch (MalformedBunchException refusal) {
        assertThat(refusal.getMessage()).isNotBlank();
      }
      at += length;
    }
  }
}
