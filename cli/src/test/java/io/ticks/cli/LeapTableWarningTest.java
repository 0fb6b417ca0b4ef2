package io.ticks.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.ticks.protocol.LeapSeconds;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LeapTableWarningTest {
  private static final String UNTIL_2020 = "#@ 3786825600\n3692217600 37\n";
  private static final String UNTIL_2200 = "#@ 9467107200\n3692217600 37\n";

  @TempDir Path folder;

  /** Each command ends at its wrong input, so none needs a cluster. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      point 70,0 --from soon                    | true
      observe stop --at soon                    | true
      export --obs-id 1 --out x --command-config ? | true
      swat --array ?                            | true
      decode ?                                  | true
      decode ? --format csv                     | false
      replay ?                                  | false
      observe --help                            | false
      """)
  void commandsThatConvertTimesWarnOfAnExpiredTable(String line, boolean warns) throws IOException {
    assertThat(errors(UNTIL_2020, line).contains("table expired on 2020-01-01")).isEqualTo(warns);
    assertThat(errors(UNTIL_2200, line)).doesNotContain("expired").doesNotContain("--help");
  }

  private String errors(String list, String line) throws IOException {
    LeapSeconds table = LeapSeconds.read(Files.writeString(folder.resolve("list"), list));
    StringWriter err = new StringWriter();
    Ticks.run(
        table,
        new PrintWriter(new StringWriter()),
        new PrintWriter(err),
        line.replace("?", folder.resolve("absent").toString()).split(" "));
    return err.toString();
  }
}
