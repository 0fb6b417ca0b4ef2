package io.ticks.fuzz;

import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.ticks.array.ArrayTable;
import io.ticks.array.InputFile;
import io.ticks.array.InvalidFileException;
import java.util.List;
import java.util.Map;

/** An array file is refused in one line, or can be written and read again. */
public final class ArrayFileFuzzer implements Fuzzer {
  @Override
  public List<byte[]> seeds() {
    String file =
        "Title\ntelescope_id;address;name;x;delay_ns;notes\n# remark\n1;127.0.0.1;\"é\";1.234,5;-1E+0;a\n";
    return List.of(
        file.getBytes(UTF_8),
        file.getBytes(UTF_16),
        "telescope_id,address,port,type,y\r\n1,127.0.0.1,5,A,2.5\r\n2,127.0.0.1,6,B,"
            .getBytes(UTF_8));
  }

  @Override
  public void parse(byte[] input) throws InvalidFileException {
    ArrayTable table;
    try {
      table = ArrayTable.read(InputFile.of("fuzz", input), warning -> {});
    } catch (InvalidFileException refusal) {
      assertThat(refusal.getMessage()).startsWith("fuzz").hasLineCount(1);
      return;
    }
    byte[] written = table.format(table.array(), List.of(), Map.of()).getBytes(UTF_8);
    assertThat(ArrayTable.read(InputFile.of("written", written), warning -> {}).array())
        .isEqualTo(table.array());
  }
}
