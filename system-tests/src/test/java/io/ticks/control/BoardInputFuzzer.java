package io.ticks.control;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.ticks.cli.internal.board.BoardArguments;
import io.ticks.cli.internal.board.StatusTable;
import io.ticks.errors.InputException;
import io.ticks.fuzz.Fuzzer;
import io.ticks.protocol.CommandWord;
import io.ticks.protocol.LeapSeconds;
import io.ticks.protocol.internal.BoardOid;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.snmp4j.smi.OctetString;
import org.snmp4j.smi.Variable;

/** What operators type and boards answer. The first byte chooses the parser; none uses a socket. */
public final class BoardInputFuzzer implements Fuzzer {
  private static final LeapSeconds TABLE = LeapSeconds.builtIn();
  private static final long NOW_NANOS = 1_750_000_000_000_000_000L;

  @Override
  public List<byte[]> seeds() {
    return Stream.of(
            "0127.0.3.250",
            "168:05:ca:3a:8f:28",
            "2200us",
            "31579376359.0000008",
            "42016-12-31T23:59:60.5Z",
            "5#@ 4133980800\n3644697600 36\n3692217600 37 # 2017\n",
            "6abcd",
            "7abcdefg2")
        .map(text -> text.getBytes(UTF_8))
        .toList();
  }

  @Override
  public void parse(byte[] input) throws IOException {
    if (input.length == 0) {
      return;
    }
    byte[] bytes = Arrays.copyOfRange(input, 1, input.length);
    String text = new String(bytes, UTF_8);
    try {
      switch (input[0] & 7) {
        case 0 -> assertThat(Addresses.ip(text).getHostAddress()).isEqualTo(text);
        case 1 ->
            assertThat(BoardRequest.mac(Addresses.mac(text)).word().value())
                .isEqualTo(Addresses.mac(text));
        case 2 ->
            assertThat(BoardArguments.throttle(text).word().value() == 0xFFFF)
                .isEqualTo(text.equalsIgnoreCase("off"));
        case 3 -> assertThat(BoardArguments.nanos("--tai", text)).isNotNegative();
        case 4 -> utc(text);
        case 5 -> leapSeconds(bytes);
        case 6 -> snmpValues(bytes);
        default -> {
          CommandWord word = new CommandWord(ByteBuffer.wrap(Arrays.copyOf(bytes, 8)).getLong());
          if (word.function() == CommandWord.Function.EXTERNAL_TRIGGER) {
            assertThat(word.triggerTimeAfter(NOW_NANOS)).isGreaterThan(NOW_NANOS);
          }
        }
      }
    } catch (InputException refusal) {
      assertThat(refusal.getMessage()).isNotBlank();
    }
  }

  private static void utc(String text) {
    long taiNanos;
    try {
      taiNanos = TABLE.parseUtc(text);
    } catch (IllegalArgumentException refusal) {
      return;
    }
    assertThat(TABLE.parseUtc(TABLE.formatUtc(taiNanos))).isEqualTo(taiNanos);
  }

  private static void leapSeconds(byte[] bytes) throws IOException {
    Path file = Files.write(Files.createTempFile("leap", ".list"), bytes);
    try {
      LeapSeconds table = LeapSeconds.read(file);
      assertThat(table.parseUtc(table.formatUtc(NOW_NANOS))).isEqualTo(NOW_NANOS);
    } catch (IOException refusal) {
      assertThat(refusal.getMessage()).startsWith(file.toString());
    } finally {
      Files.delete(file);
    }
  }

  private static void snmpValues(byte[] bytes) {
    Map<BoardOid, Variable> values = new EnumMap<>(BoardOid.class);
    for (BoardOid oid : BoardOid.values()) {
      values.put(oid, new OctetString(bytes));
    }
    BoardEndpoint board = new BoardEndpoint(1, Addresses.ip("127.0.0.1"), 1, 1, 1);
    var fields = StatusFields.of(board, new SnmpReading(values, Instant.EPOCH), TABLE);
    assertThat(StatusTable.of(List.of(fields)).replace("\n", "")).doesNotContainPattern("\\p{Cc}");
  }
}
