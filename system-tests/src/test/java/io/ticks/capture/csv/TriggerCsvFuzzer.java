package io.ticks.capture.csv;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.ticks.array.InputFile;
import io.ticks.array.InvalidFileException;
import io.ticks.fuzz.Fuzzer;
import java.util.List;

/** A triggers CSV gives values that a board can send, or is refused in one line. */
public final class TriggerCsvFuzzer implements Fuzzer {
  @Override
  public List<byte[]> seeds() {
    return List.of(
        "telescope_id,tai_seconds,nanoseconds,spi,busy\n1,1748942772,5,1,true\n".getBytes(UTF_8),
        "nanoseconds\ttai_seconds\ttelescope_id\ttrigger_class\n5.0\t1.5E+1\t2\tpedestal"
            .getBytes(UTF_8));
  }

  @Override
  public void parse(byte[] input) {
    try {
      TriggerCsv csv = new TriggerCsv(InputFile.of("fuzz", input), new CounterUse(), warning -> {});
      for (TriggerRow row = csv.next(); row != null; row = csv.next()) {
        assertThat(row.taiNanos()).isNotNegative();
        assertThat(row.telescopeId()).isBetween(1, 65_535);
        assertThat(row.spi()).isBetween(0, 0xFFFF);
      }
    } catch (InvalidFileException refusal) {
      assertThat(refusal.getMessage()).startsWith("fuzz").hasLineCount(1);
    }
  }
}
