package io.ticks.stack;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.ticks.array.Telescope;
import io.ticks.array.TelescopeArray;
import io.ticks.errors.InputException;
import io.ticks.stack.BoardNetwork.HostAddress;
import java.net.Inet4Address;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The addresses here are only compared; no socket is opened. */
class BoardNetworkTest {
  private static final String HOST =
      "127.0.0.1/8 192.0.2.5/25 198.51.100.250/24 203.0.113.1/24 203.0.113.2/24";

  @ParameterizedTest
  @CsvSource({
    "198.51.100.1 198.51.100.99, 198.51.100.250",
    "192.0.2.127, 192.0.2.5",
    "127.0.0.1 127.0.3.9, 127.0.0.1",
    "192.0.2.9 198.51.100.1, 0.0.0.0"
  })
  void itListensOnlyWhereTheBoardsAre(String boards, String address) throws Exception {
    assertThat(choose(boards)).isEqualTo(address);
  }

  @ParameterizedTest
  @CsvSource({
    "192.0.2.9 192.0.2.128, no address on the network of telescope 2 (192.0.2.128)",
    "203.0.113.9, '203.0.113.1/24, 203.0.113.2/24; give'"
  })
  void itDoesNotGuess(String boards, String cause) {
    assertThatThrownBy(() -> choose(boards))
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll(cause, "--bind-address");
  }

  private static String choose(String boards) throws UnknownHostException {
    List<HostAddress> own = new ArrayList<>();
    for (String address : HOST.split(" ")) {
      String[] parts = address.split("/");
      own.add(new HostAddress(InetAddress.getByName(parts[0]), Integer.parseInt(parts[1])));
    }
    List<Telescope> telescopes = new ArrayList<>();
    for (String board : boards.split(" ")) {
      telescopes.add(
          Telescope.of(telescopes.size() + 1, (Inet4Address) InetAddress.getByName(board), 55_000));
    }
    return BoardNetwork.choose(new TelescopeArray(telescopes), own);
  }
}
