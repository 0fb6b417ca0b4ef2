package io.ticks.capture.csv;

import static org.assertj.core.api.Assertions.assertThat;

import io.ticks.array.InputFile;
import io.ticks.protocol.TriggerClass;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TriggerCsvTest {
  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16"})
  void aFileMayUseCtaosNames(String encoding) throws Exception {
    String text =
        """
        Tel ID;trigger_id;trigger_type;trigger_time_s;trigger_time_qns;readout_requested;data_available
        21;4294967301;3;1748942772;3999999999;True;True
        24;7;0;1748942773;8;False;False
        """;
    List<String> warnings = new ArrayList<>();
    try (InputFile file = InputFile.of("ctao.csv", text.getBytes(encoding))) {
      TriggerCsv csv = new TriggerCsv(file, new CounterUse(), warnings::add);
      TriggerRow shower = csv.next();
      TriggerRow flash = csv.next();

      assertThat(shower)
          .isEqualTo(new TriggerRow(1748942772_999999999L, 21, 5, 0, shower.spi(), false, true));
      assertThat(TriggerClass.of(shower.spi())).isEqualTo(TriggerClass.PHYSICS);
      assertThat(flash)
          .isEqualTo(new TriggerRow(1748942773_000000002L, 24, 7, 0, flash.spi(), true, true));
      assertThat(TriggerClass.of(flash.spi())).isEqualTo(TriggerClass.CALIBRATION);
      assertThat(csv.next()).isNull();
    }
    assertThat(warnings).isEmpty();
  }
}
