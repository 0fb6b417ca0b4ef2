package io.ticks.engine.verdict;

import static org.assertj.core.api.Assertions.assertThat;

import io.ticks.engine.model.Policy;
import io.ticks.schemas.internal.codec.KeepReason;
import java.util.OptionalInt;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class KeepRuleTest {
  @ParameterizedTest
  @CsvSource({
    "0x0002, 0, true, ",
    "0x0000, 0, true, ",
    "0x0002, 1, true, COINCIDENCE",
    "0x0002, 2, true, PARTNER",
    "0x0020, 1, true, PEDESTAL",
    "0x4001, 0, true, MUON",
    "0xAAAA, 0, true, UNKNOWN",
    "0xAAAA, 1, true, COINCIDENCE",
    "0x0024, 0, true, UNKNOWN",
    "0x0020, 0, false, ",
    "0x0020, 1, false, COINCIDENCE",
    "0xAAAA, 0, false, ",
    "0x4020, 0, false, MUON"
  })
  void aTriggerIsKeptForItsTypeItsPartnersOrDoubtAboutItsType(
      int spi, byte role, boolean triggerTypes, KeepReason expected) {
    assertThat(
            KeepRule.of(
                spi, role, new Policy(400, 10_000, OptionalInt.of(14), false, triggerTypes)))
        .isEqualTo(expected);
  }
}
