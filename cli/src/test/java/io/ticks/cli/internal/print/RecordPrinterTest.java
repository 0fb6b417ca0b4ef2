package io.ticks.cli.internal.print;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.ObjectMapper;
import io.ticks.schemas.Coincidence;
import io.ticks.schemas.CoincidenceBatch;
import io.ticks.schemas.CoincidenceMember;
import io.ticks.schemas.Incident;
import io.ticks.schemas.Rejected;
import io.ticks.schemas.Trigger;
import io.ticks.schemas.internal.binary.AvroBinary;
import io.ticks.schemas.internal.codec.CoincidenceColumns;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.stream.Stream;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericDatumWriter;
import org.apache.avro.generic.IndexedRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class RecordPrinterTest {
  private static final long SECOND = 1_579_376_359L;
  private static final Coincidence COINCIDENCE =
      new Coincidence(
          1,
          SECOND,
          5,
          2,
          List.of(3, 9),
          List.of(
              new CoincidenceMember(9, SECOND - 1, 999_999_995, 0, 11L, 1L, false, 1),
              new CoincidenceMember(3, SECOND, 12, 7, 4_000_000_000L, 2L, true, 2)),
          0L,
          0L);

  @Test
  void triggersPrintWithoutSessionAndSequence() {
    Trigger first =
        new Trigger(
            7, SECOND, 10, true, false, 5L, 0L, 3, 100, 8L, 1, "physics", false, 99L, 40L, "");
    Trigger second =
        new Trigger(
            7, SECOND, 20, true, true, 5L, 1L, 3, 101, 8L, 32, "pedestal", false, 99L, 41L, "");
    assertThat(print(Format.CSV, Trigger.getClassSchema(), first, second).lines())
        .containsExactly(
            "telescope_id,tai_seconds,nanoseconds,time_valid,busy,readout_counter,busy_counter,"
                + "pps_counter,clock_counter,bunch_counter,spi,trigger_class,second_uncertain,receiver",
            "7,1579376359,10,true,false,5,0,3,100,8,1,physics,false,",
            "7,1579376359,20,true,true,5,1,3,101,8,32,pedestal,false,");
  }

  @ParameterizedTest
  @EnumSource
  void aCoincidenceBatchPrintsAsItsCoincidences(Format format) {
    CoincidenceBatch batch =
        new CoincidenceBatch(
            1,
            SECOND,
            List.of(5),
            List.of(2),
            List.of(2),
            List.of(9, 3),
            List.of(0, 7),
            List.of(-10, 7),
            List.of(11L, 4_000_000_000L),
            List.of(1L, 2L),
            List.of(false, true),
            List.of(1, 2),
            0L,
            0L,
            0);
    byte[] avro = AvroBinary.write(new GenericDatumWriter<>(batch.getSchema()), batch);
    StringWriter text = new StringWriter();
    try (var printer = new RecordPrinter(format, COINCIDENCE.getSchema(), new PrintWriter(text))) {
      printer.print(CoincidenceColumns.read(ByteBuffer.wrap(avro)));
    }
    assertThat(text).hasToString(print(format, COINCIDENCE));
  }

  @Test
  void inCsvAListOfNumbersIsSpaceSeparated() {
    assertThat(print(Format.CSV, COINCIDENCE))
        .contains("\n1,1579376359,5,2,3 9,\"[{\"\"telescope_id\"\":9,");
  }

  @Test
  void aTableShowsUtcAndSaysSo() {
    assertThat(print(Format.TABLE, COINCIDENCE))
        .contains("time_utc", "2020-01-18T19:38:42.000000005Z", "9:+0ns 3:+7ns");
  }

  @ParameterizedTest
  @ValueSource(strings = {"=1+1", "+1", "-1", "@SUM(A1)", " =1"})
  void textInCsvIsNeverAFormula(String message) {
    assertThat(print(Format.CSV, incident(message))).contains("lost,1,-2,'" + message + ",");
  }

  @Test
  void awkwardTextStaysText() throws Exception {
    String message = "a \"b\",\n\u001b[2J\u00e9";
    String json = print(Format.JSONL, incident(message));
    assertThat(json).hasLineCount(1);
    assertThat(new ObjectMapper().readTree(json).get("message").asText()).isEqualTo(message);
    assertThat(print(Format.CSV, incident(message))).contains("\"a \"\"b\"\",\n");
    assertThat(print(Format.TABLE, incident(message))).hasLineCount(2).doesNotContain("\u001b");
  }

  @ParameterizedTest
  @EnumSource
  void bytesAreHexadecimal(Format format) {
    ByteBuffer payload = ByteBuffer.wrap(new byte[] {(byte) 0xCA, (byte) 0xFE, 0});
    assertThat(print(format, new Rejected("127.0.0.1:1", "short", payload, 1, 1L)))
        .contains("cafe00");
  }

  private static Incident incident(String message) {
    return new Incident(
        "lost", 1, -2L, message, false, 1L, 1L, "", 0L, 0L, 0L, "", 0L, 0, 0, false);
  }

  private static String print(Format format, IndexedRecord record) {
    return print(format, record.getSchema(), record);
  }

  private static String print(Format format, Schema schema, IndexedRecord... records) {
    StringWriter text = new StringWriter();
    try (RecordPrinter printer = new RecordPrinter(format, schema, new PrintWriter(text))) {
      Stream.of(records).forEach(printer::print);
    }
    return text.toString();
  }
}
