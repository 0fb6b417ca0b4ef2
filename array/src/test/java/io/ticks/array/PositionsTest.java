package io.ticks.array;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

class PositionsTest {
  private static final String ARRAY =
      "telescope_id,address,name,x\n1,127.0.0.1,MSTN-02,9\n2,127.0.0.2,lstn-01,9\n";
  private static final String HEADER =
      """
      # %ECSV 1.0
      # ---
      # datatype:
      # - {name: telescope_name, datatype: string}
      # - {name: position_x, unit: m, datatype: float64}
      # - {name: position_y, unit: m,
      #   datatype: float64}
      # - name: position_z
      #   unit: m
      # meta: !!omap
      # - {centre: !astropy.units.Quantity {unit: km}}
      """;
  private static final String ROWS =
      """
      telescope_name position_x position_y position_z
      LSTN-01   -10.25  20  30.5
      ILLN-01   nan  nan  nan
      MSTN-02   110.1  -7  1
      """;
  private static final String TABLE = HEADER + ROWS;

  /** As ctapipe's tables have it. */
  private static final String BY_ID =
      HEADER
          + "tel_id name position_x position_y position_z\n2 LST -10.25 20 30.5\n1 LST 110.1 -7 1\n";

  private final List<String> warnings = new ArrayList<>();
  @TempDir Path folder;

  static Stream<String> forms() {
    return Stream.of(
        TABLE,
        BY_ID,
        BY_ID.replace(" name pos", " pos").replace(" LST ", " "),
        HEADER + "# delimiter: ','\n" + ROWS.replaceAll(" +", ","),
        HEADER + ROWS.replaceAll(" +", "\t"),
        "\uFEFF" + TABLE.replace("\n", " \r\n\r\n"),
        TABLE.replace("ILLN-01", "\"a \"\"spare\"\" one\"").replace("MSTN-02", "\"MSTN-02\""),
        TABLE
            .replace("x, unit: m", "x, unit: km")
            .replace("-10.25", "-0.01025")
            .replace("110.1", "0.1101"),
        TABLE
            .replace("#   unit: m", "#   unit: cm")
            .replace("30.5", "3050")
            .replace("-7  1", "-7 1e2"),
        HEADER + "\"# a remark, in quotes\"\n" + ROWS,
        TABLE.replace("position_", "pos_"),
        HEADER
            + ROWS.replace("telescope_name", "asset_code sequence_number")
                .replace("N-01", "N 01")
                .replace("N-02", "N 2"));
  }

  @ParameterizedTest
  @MethodSource("forms")
  void everyFormGivesTheSamePositions(String table) throws Exception {
    assertThat(read(ARRAY, table).telescopes())
        .extracting(t -> List.of(t.x(), t.y(), t.z()))
        .containsExactly(List.of(110.1, -7.0, 1.0), List.of(-10.25, 20.0, 30.5));
    assertThat(warnings).isEmpty();
  }

  @Test
  void aColumnWithNoUnitIsTakenAsMetresWithAWarning() throws Exception {
    assertThat(read(ARRAY, TABLE.replace("x, unit: m", "x")).telescopes().get(0).x())
        .isEqualTo(110.1);
    assertThat(warnings).singleElement().asString().contains("no unit for position_x");
  }

  static Stream<Arguments> faults() {
    return Stream.of(
        arguments(ARRAY, TABLE.replace("MSTN-02", "MSTN-03"), "no row for 'MSTN-02' (telescope 1)"),
        arguments(
            ARRAY.replace("MSTN-02", "ILLN-01"), TABLE, "line 14: position_x 'nan' of ILLN-01"),
        arguments(ARRAY, TABLE + "LSTN-01 1 2 3\n", "line 16: lstn-01 is also on line 13"),
        arguments(ARRAY, TABLE.replace("position_x", "utm_north"), "is in UTM"),
        arguments(ARRAY, TABLE.replace("110.1", "3184995.1"), "as in UTM"),
        arguments(ARRAY, TABLE.replace("position_x", "latitude"), "latitude and longitude"),
        arguments(
            ARRAY, TABLE.replace("x, unit: m", "x, unit: deg"), "unit of position_x is 'deg'"),
        arguments(ARRAY, TABLE.replace("-7  1", "-7"), "line 15: the row has 3 values"),
        arguments(ARRAY, TABLE.replace("string}", "string"), "not valid YAML"),
        arguments(
            ARRAY,
            HEADER + ROWS.replace("n_y", "n_w"),
            "no column position_y among 'telescope_name'"),
        arguments(ARRAY, ROWS, "not an ECSV table"),
        arguments(ARRAY.replace("MSTN-02", ""), TABLE, "gives it no name"),
        arguments(ARRAY.replace("MSTN-02", "LSTN-01"), TABLE, "the name of telescope 1"),
        arguments(ARRAY, BY_ID.replace("1 LST", "3 LST"), "no row for tel_id 1"),
        arguments(ARRAY, BY_ID + "2 LST 1 2 3\n", "line 15: tel_id 2 is also on line 13"),
        arguments(ARRAY, BY_ID.replace("2 LST", "2 MSTN-02"), "'MSTN-02' has another tel_id here"),
        arguments(TABLE, TABLE, "give it as --positions"));
  }

  @ParameterizedTest
  @MethodSource("faults")
  void aFaultIsRefusedWithItsCause(String array, String table, String cause) {
    assertThatThrownBy(() -> read(array, table))
        .isInstanceOf(InvalidFileException.class)
        .hasMessageContaining(cause);
  }

  private TelescopeArray read(String array, String table) throws IOException, InvalidFileException {
    return ArrayFile.withPositions(
        ArrayFile.read(Files.writeString(folder.resolve("array.csv"), array)),
        Files.writeString(folder.resolve("layout.ecsv"), table),
        warnings::add);
  }
}
