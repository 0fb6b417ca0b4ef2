package io.ticks.array;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SwatChannelsTest {
  @Test
  void aChannelIsTheTelescopesIdUnlessItIsGivenOrTooHigh() throws InvalidFileException {
    ArrayTable table = read("0");

    assertThat(table.channels()).isEqualTo(Map.of(3, 3, 101, 0));
    assertThat(table.format(table.array(), List.of(), Map.of())).contains("101,127.0.0.2,0\n");
  }

  @ParameterizedTest
  @CsvSource({"100, 99", "-1, 99", "B, channel", "3, telescopes 3 and 101 both have channel 3"})
  void aWrongChannelIsRefusedOnlyWhereChannelsAreUsed(String cell, String cause)
      throws InvalidFileException {
    ArrayTable table = read(cell);

    assertThat(table.array().telescopes()).hasSize(3);
    assertThatThrownBy(table::channels).hasMessageContainingAll("line 3", cause);
  }

  private static ArrayTable read(String cell) throws InvalidFileException {
    String text =
        "telescope_id,address,Channel\n3,127.0.0.1,\n101,127.0.0.2,%s\n102,127.0.0.3,\n"
            .formatted(cell);
    return ArrayTable.read(
        InputFile.of("array.csv", text.getBytes(UTF_8)),
        warning -> {
          throw new AssertionError(warning);
        });
  }
}
