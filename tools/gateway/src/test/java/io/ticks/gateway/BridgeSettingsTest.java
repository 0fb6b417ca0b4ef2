package io.ticks.gateway;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.ticks.array.Telescope;
import io.ticks.errors.InputException;
import io.ticks.schemas.Topics;
import java.net.Inet4Address;
import java.net.InetAddress;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class BridgeSettingsTest {
  @Test
  void eachDestinationHasOffsetsOfItsOwn() {
    assertThat(groups(null, List.of(), "a:1")).containsExactly("ticks-bridge-a-1");
    assertThat(groups(null, List.of(3), "a:1")).containsExactly("ticks-bridge-a-1-3");
    assertThat(groups("g", List.of(3), "a:1")).containsExactly("g");
    assertThat(groups("g", List.of(3), "a:1", "5,4=[::1]:2"))
        .containsExactly("g-a-1-3", "g-[::1]-2-4-5");
  }

  @Test
  void anAddressThatIsGivenTwiceGetsOneConnection() {
    assertThat(groups(null, List.of(), "2=a:1", "1=a:1")).containsExactly("ticks-bridge-a-1-1-2");
    assertThat(groups(null, List.of(), "2=a:1", "a:1")).containsExactly("ticks-bridge-a-1");
  }

  @ParameterizedTest
  @ValueSource(strings = {"a", "a:0", "=a:1", "x=a:1", "3,=a:1", "0=a:1", "70000=a:1"})
  void aMalformedDestinationIsRefused(String text) {
    assertThatThrownBy(() -> groups(null, List.of(), text)).isInstanceOf(InputException.class);
  }

  @Test
  void telescopesThatWouldGetNothingAreRefused() throws Exception {
    assertThatThrownBy(() -> groups(null, List.of(3), "4=a:1"))
        .hasMessageContaining("leave out --telescopes");
    var address = (Inet4Address) InetAddress.getByName("127.0.0.1");
    List<Telescope> array = List.of(Telescope.of(1, address, 55000));
    assertThatThrownBy(
            () ->
                new BridgeSettings(
                    CdtsDestination.parse(List.of("a:1"), List.of(3)), null, false, null, array))
        .hasMessageContaining("no telescope 3");
  }

  private static List<String> groups(String group, List<Integer> telescopes, String... to) {
    BridgeSettings settings =
        new BridgeSettings(
            CdtsDestination.parse(List.of(to), telescopes), group, false, null, List.of());
    return settings.destinations().stream()
        .map(each -> settings.groupOf(each, new Topics("ticks")))
        .toList();
  }
}
