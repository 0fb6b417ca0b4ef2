package io.ticks.control;

import io.ticks.protocol.Bunch;
import io.ticks.protocol.BunchDecoder;
import io.ticks.protocol.MalformedBunchException;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** What came to a board's data port, and when by the ticker. */
@SuppressWarnings("ArrayRecordComponent") // Never compared or changed.
record HeardDatagram(long nanos, byte[] bytes) {
  Optional<Bunch> bunch() {
    try {
      Bunch bunch = new Bunch();
      BunchDecoder.decode(bytes, 0, bytes.length, bunch);
      return Optional.of(bunch);
    } catch (MalformedBunchException e) {
      return Optional.empty();
    }
  }

  static Stream<Bunch> bunches(List<HeardDatagram> heard) {
    return heard.stream().flatMap(datagram -> datagram.bunch().stream());
  }
}
