package io.ticks.control;

import io.ticks.protocol.CommandWord;
import io.ticks.protocol.internal.BoardOid;
import java.io.IOException;
import java.util.List;
import java.util.Optional;

/** The three ways to reach one board: commands, SNMP and its bunches. */
interface BoardUnderTest {
  Ticker ticker();

  /** Whether the word was echoed. */
  boolean send(CommandWord word) throws IOException, InterruptedException;

  Optional<SnmpReading> read(BoardOid... oids);

  /** The datagrams that have come since the last call. */
  List<HeardDatagram> heard();
}
