package io.ticks.array;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import java.io.IOException;
import java.net.Inet4Address;
import java.net.InetAddress;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class ArrayFileTest {
  private static final String CLEAN =
      """
      telescope_id,address,port,name,type,x,y,z,delay_ns,subarray
      7,127.0.0.7,55001,Müller,LST,-70.91,1052.5,45,-1583800,2
      3,127.0.0.3,,B,MST,0.25,0,3,,
      """;

  @TempDir Path folder;
  private final List<String> warnings = new ArrayList<>();

  static Stream<Arguments> forms() {
    String semicolons = CLEAN.replace(',', ';');
    return Stream.of(
        form("clean", CLEAN),
        form("BOM", "\uFEFF" + CLEAN),
        encoded("UTF-16LE", "\uFEFF" + CLEAN.replace(',', '\t').replace("\n", "\r\n")),
        encoded("UTF-16BE", "\uFEFF" + CLEAN),
        encoded("UTF-16LE", CLEAN),
        encoded("UTF-16BE", CLEAN),
        encoded("UTF-32LE", "\uFEFF" + CLEAN),
        encoded("windows-1252", CLEAN),
        form("old Mac line ends", CLEAN.replace('\n', '\r').strip()),
        form("decomposed accent", CLEAN.replace("ü", "u\u0308")),
        form("units", CLEAN.replaceFirst("\n", "\n-,IPv4,,,,[m],(m),metres,ns,\n")),
        form("units of some columns", CLEAN.replaceFirst("\n", "\n,,,,,m,m,m\n")),
        form("dashes for units", CLEAN.replaceFirst("\n", "\n,,,,,-,-,-,-,\n")),
        form("semicolons", "sep=;\n" + semicolons),
        form("decimal commas", semicolons.replaceAll("(;-?\\d+)\\.(\\d+;)", "$1,$2")),
        form("quoted decimal commas", CLEAN.replaceAll("(?<=,)(-?\\d+)\\.(\\d+),", "\"$1,$2\",")),
        form("thousands", semicolons.replace("1052.5", "1.052,5").replace("1583800", "1 583 800")),
        form("spaces", CLEAN.replace(",", " ,\u00A0 ").replace("\u00A0 Müller", " \"Müller\"")),
        form("headings", CLEAN.replace("telescope_id", "Telescope ID").replace(",x,", ",X (m),")),
        form(
            "remarks", "# a, \"b\n\n" + CLEAN.replace("\n", "\n \n# 5,\"c\n  # d\n\"# e, f\",,\n")),
        form("old header as a remark", "# telescope_id,name,address\n" + CLEAN),
        form("header as NumPy writes it", "# " + CLEAN),
        form("title", "Array; \"North, 2026\r\n,,,\r\nExported by,type\r\n" + CLEAN),
        form("empty last column", CLEAN.replace("\n", ",\n") + ",,,,\n"),
        form(
            "two files joined",
            CLEAN.replace("\n3,", "\n" + CLEAN.lines().toList().get(0) + "\n3,")),
        form("exponents", CLEAN.replace("-70.91", "−7.091E+01").replace("55001", "5.5001E+04")),
        form("whole numbers with a point", CLEAN.replace("55001", "55001.0")),
        form(
            "columns reversed",
            CLEAN.lines().map(ArrayFileTest::reversed).collect(Collectors.joining("\n"))));
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("forms")
  void everyFormGivesTheSameArray(String name, byte[] content) throws Exception {
    assertThat(read(content).telescopes())
        .containsExactly(
            Telescope.of(7, loopback(7), 55001)
                .withName("Müller", "LST")
                .withPosition(-70.91, 1052.5, 45)
                .withDelayNanos(-1583800)
                .withSubarray(2),
            Telescope.of(3, loopback(3), 55000).withName("B", "MST").withPosition(0.25, 0, 3));
    assertThat(warnings).hasSize(name.equals("windows-1252") ? 1 : 0);
  }

  @ParameterizedTest(name = "{2}")
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          3,127.0.0.3,,  | 7,127.0.0.3,,      | line 3: telescope_id 7 is a duplicate of line 2
          127.0.0.3,,    | 127.0.0.7,55001,   | line 3: telescopes 7 and 3 both send from 127.0.0.7
          delay_ns       | dealy_ns           | line 1: column 'dealy_ns' is unknown, but looks like delay_ns
          delay_ns       | delay_us           | line 1: column 'delay_us' is unknown, but looks like delay_ns
          address        | adress             | line 1: column 'adress' is unknown, but looks like address
          ,x,            | ,pos_x,            | line 1: column 'pos_x' is unknown, but looks like x
          address        | ip                 | line 1: the header has no column address
          MST,0.25,      | MST,,              | line 3: telescope 3 (B) has no x, though others have
          1052.5,45,     | 1052.5,,           | line 2: telescope 7 (Müller) has no z
          telescope_id,address | number,ip    | line 1: the header has no column telescope_id or address
          ,y,            | ,X,                | line 1: there are two columns named x
          -1583800       | -1.58E+06          | line 2: delay_ns '-1.58E+06' has lost its last digits
          -1583800       | 100000001          | line 2: delay_ns '100000001' is out of range
          -1583800       | 2.000              | line 2: delay_ns '2.000' could have decimals or a thousands
          -1583800       | 12.5               | line 2: delay_ns '12.5' is not a whole number
          1052.5         | "1,052"            | line 2: y '1,052' leaves it open whether 1,052 has decimals
          1052.5         | 1052,5             | line 2: the row has 11 values but the header has 10
          B,MST,         | MST,               | line 3: the row has 9 values but the header has 10
          1052.5         | NaN                | line 2: y 'NaN' is not a number
          1052.5         | 1e999              | line 2: y '1e999' is beyond 100 km
          3,127          | #REF!,127          | line 3: the row starts with a spreadsheet's error value
          3,127          | 0,127              | line 3: telescope_id '0' is out of range
          3,127          | ,127               | line 3: telescope_id is empty
          127.0.0.3      | localhost          | line 3: address 'localhost' is not an IPv4 address
          127.0.0.3      | 127.0.0.256        | line 3: address '127.0.0.256' is not an IPv4 address
          127.0.0.3      | 0.0.0.0            | line 3: address '0.0.0.0' is not one that a board can send
          MST            | lst.               | line 3: type 'lst.' is spelt 'LST' in an earlier row
          ,B,            | ,"B,               | line 3: from here on a quote is misplaced or never closed
          """)
  void aFaultIsNamedWithItsFileAndLine(String good, String bad, String message) {
    assertThatThrownBy(() -> read(CLEAN.replace(good, bad).getBytes(UTF_8)))
        .isInstanceOf(InvalidFileException.class)
        .hasMessageContaining("array.csv " + message);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      telescope_id,address,x\\n,,km\\n1,127.0.0.1,2        | line 2: this row of units gives x in 'km'
      telescope_id,address,delay_ns\\n,,µs\\n1,127.0.0.1,2 | line 2: this row of units gives delay_ns in 'µs'
      telescope_id,address\\n1,127.0.0.1\\nm,s             | line 3: telescope_id 'm'
      camera,ip\\n1,127.0.0.1                             | line 1: the header has no column telescope_id or address
      '# telescope_id,ip\\n1,127.0.0.1'                   | line 1: the header has no column address
      """)
  void aHeaderIsToldWhatIsWrongWithIt(String text, String message) {
    assertThatThrownBy(() -> read(text.translateEscapes().getBytes(UTF_8)))
        .hasMessageContaining(message);
  }

  @Test
  void aCoordinateThatNoRowGivesIsZero() throws Exception {
    byte[] flat = CLEAN.replace(",45,", ",,").replace(",3,,", ",,,").getBytes(UTF_8);

    assertThat(read(flat).telescopes()).extracting(Telescope::z).containsExactly(0.0, 0.0);
    assertThat(warnings).singleElement().asString().contains("z is empty");
  }

  @ParameterizedTest
  @CsvSource({"UTF-8, Cañón", "UTF-8, 望遠鏡", "windows-1252, Télescope", "windows-1252, Größe"})
  void oneAccentAtTheEndOfTheLargestFileIsReadRight(String charset, String name) throws Exception {
    String rows =
        IntStream.range(1, 1000)
            .mapToObj(id -> "%d,127.0.0.1,%1$d,SST-%1$d\n".formatted(id))
            .collect(Collectors.joining());
    String text = "telescope_id,address,port,name\n" + rows + "1000,127.0.0.1,1000," + name + "\n";

    assertThat(read(text.getBytes(charset)).telescopes().get(999).name()).isEqualTo(name);
  }

  @Test
  void linesAreCountedFromTheTopOfTheFile() {
    String text = "Title\r\n\r\n" + CLEAN.replace("Müller", "\"a\nb\"").replace("\n3,", "\n#\nx,");
    assertThatThrownBy(() -> read(text.getBytes(UTF_8)))
        .hasMessageContaining("line 7: telescope_id");
  }

  @Test
  void whatIsNoArrayFileIsRefused() {
    assertThatThrownBy(() -> read(new byte[0])).hasMessageContaining("is empty");
    assertThatThrownBy(() -> read("telescope_id,address\n".getBytes(UTF_8)))
        .hasMessageContaining("no telescopes");
    assertThatThrownBy(() -> read("1,127.0.0.1\n".getBytes(UTF_8)))
        .hasMessageContaining("no header");
    assertThatThrownBy(() -> read(new byte[] {'P', 'K', 3, 4}))
        .hasMessageContaining("save the sheet as CSV");
    assertThatThrownBy(() -> ArrayFile.read(folder)).hasMessageContaining("is a folder");
    assertThatThrownBy(() -> ArrayFile.read(folder.resolve("x")))
        .hasMessageContaining("no such file");
  }

  @Test
  void anArrayPastTheLimitIsRefusedAtItsFirstSurplusRow() {
    String rows =
        IntStream.rangeClosed(1, 5000)
            .mapToObj(id -> id + ",127.0.0.1," + id + "\n")
            .collect(Collectors.joining());
    assertThatThrownBy(() -> read(("telescope_id,address,port\n" + rows).getBytes(UTF_8)))
        .hasMessageContaining("line 1002: there are more than 1000 telescopes");
  }

  @Test
  void aForeignColumnIsIgnoredWithAWarningAndWrittenAgain() throws Exception {
    String text = "Notes;Telescope_ID;address;x\n=1+1;1;127.0.0.1;-2,50\n";
    ArrayTable table = ArrayTable.read(InputFile.of("a.csv", text.getBytes(UTF_8)), warnings::add);
    var delayed = new TelescopeArray(List.of(table.array().telescopes().get(0).withDelayNanos(-5)));
    assertThat(warnings).containsExactly("a.csv line 1: column 'Notes' is unknown and ignored.");
    assertThat(table.format(delayed, List.of("delay_ns"), Map.of()))
        .isEqualTo("Notes,telescope_id,address,x,delay_ns\n'=1+1,1,127.0.0.1,-2.5,-5\n");
  }

  @Test
  void whatIsWrittenReadsBackTheSame() throws Exception {
    SplittableRandom random = new SplittableRandom(5);
    List<String> pieces = List.of("=", "'", "\"", ",", ";", "#", "-", "1", "é", "望", "🔭", "a b");
    List<Telescope> telescopes = new ArrayList<>();
    for (int id = 1; id <= TelescopeArray.MAX_TELESCOPES; id++) {
      String name =
          random
              .ints(random.nextInt(12), 0, pieces.size())
              .mapToObj(pieces::get)
              .collect(Collectors.joining());
      telescopes.add(
          new Telescope(
              id,
              loopback(1),
              id,
              name,
              "SST",
              random.nextDouble(-1e5, 1e5),
              random.nextInt(999_999) / 1e3,
              0,
              random.nextLong(-100_000_000, 100_000_001),
              1,
              id,
              id));
    }
    TelescopeArray array = new TelescopeArray(telescopes);
    assertThat(read(ArrayTable.formatAll(array).getBytes(UTF_8)).telescopes())
        .isEqualTo(telescopes);
    assertThat(warnings).isEmpty();
  }

  private TelescopeArray read(byte[] content) throws IOException, InvalidFileException {
    return ArrayFile.read(Files.write(folder.resolve("array.csv"), content), warnings::add);
  }

  private static Arguments form(String name, String text) {
    return arguments(name, text.getBytes(UTF_8));
  }

  private static Arguments encoded(String charset, String text) {
    return arguments(charset, text.getBytes(Charset.forName(charset)));
  }

  private static String reversed(String line) {
    return Stream.of(line.split(",", -1)).reduce((left, right) -> right + "," + left).orElseThrow();
  }

  private static Inet4Address loopback(int last) throws IOException {
    return (Inet4Address) InetAddress.getByAddress(new byte[] {127, 0, 0, (byte) last});
  }
}
