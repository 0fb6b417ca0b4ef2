package io.ticks.schemas.internal.codec;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.ticks.schemas.IntakeRecord;
import io.ticks.schemas.internal.binary.AvroBinary;
import io.ticks.schemas.internal.binary.VarintWriter;
import io.ticks.schemas.model.ForeignRecordException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import org.apache.avro.generic.GenericDatumReader;
import org.apache.avro.generic.GenericRecord;
import org.junit.jupiter.api.Test;

class LogEntryTest {
  private record Row(
      long nanos,
      boolean valid,
      boolean uncertain,
      boolean busy,
      long readout,
      long busies,
      int pps,
      int clock,
      long bunch,
      int spi) {}

  private final SplittableRandom random = new SplittableRandom(1);

  /** Mostly as a board makes them, and in one of {@code oddOneIn} fields anything. */
  private List<Row> rows(int count, int oddOneIn) {
    List<Row> rows = new ArrayList<>();
    Row last =
        new Row(1_800_000_000_000_000_000L, true, false, false, (1L << 32) - 9, 5, 7, 0, 1, 2);
    for (int i = 0; i < count; i++) {
      long nanos = last.nanos + 1 + random.nextLong(130_000);
      boolean busy = random.nextInt(10) == 0;
      last =
          new Row(
              nanos,
              random.nextInt(oddOneIn) != 0,
              random.nextInt(oddOneIn) == 0,
              busy,
              or(last.readout + (busy ? 0 : 1), oddOneIn, 32),
              or(last.busies + (busy ? 1 : 0), oddOneIn, 32),
              (int) or(last.pps, oddOneIn, 16),
              (int) or(nanos % 1_000_000_000 / 100, oddOneIn, 26),
              or(last.bunch + (i % 24 == 0 ? 1 : 0), oddOneIn, 32),
              (int) or(2, oddOneIn, 16));
      rows.add(last);
    }
    return rows;
  }

  private long or(long usual, int oddOneIn, int bits) {
    return (random.nextInt(oddOneIn) == 0 ? random.nextLong() : usual) & ((1L << bits) - 1);
  }

  private static byte[] avro(List<Row> rows) {
    TriggerPacker packer = new TriggerPacker().begin(rows.get(0).nanos);
    rows.forEach(
        r ->
            packer.add(
                r.nanos,
                r.valid,
                r.uncertain,
                r.busy,
                r.readout,
                r.busies,
                r.pps,
                r.clock,
                r.bunch,
                r.spi));
    LogSegment segment =
        new LogSegment(
            9,
            1000L + rows.size(),
            rows.size(),
            20,
            19,
            rows.get(0).nanos,
            rows.get(rows.size() - 1).nanos,
            true,
            false,
            true,
            false,
            -1,
            3,
            true,
            packer.toArray());
    return new LogEntry(5, "north", "1-9", true, List.of(segment))
        .write(new VarintWriter())
        .toArray();
  }

  private static List<Row> read(byte[] avro) {
    List<Row> rows = new ArrayList<>();
    for (LogSegment segment : LogEntry.read(ByteBuffer.wrap(avro)).segments()) {
      for (TriggerCursor c = segment.cursor(); c.next(); ) {
        rows.add(
            new Row(
                c.stampNanos(),
                c.timeValid(),
                c.secondUncertain(),
                c.busy(),
                c.readoutCounter(),
                c.busyCounter(),
                c.ppsCounter(),
                c.clockCounter(),
                c.bunchCounter(),
                c.spi()));
      }
    }
    return rows;
  }

  @Test
  void everyFieldOfEveryTriggerComesBack() {
    for (int oddOneIn : List.of(1, 2, 10, 1000)) {
      List<Row> rows = rows(2000, oddOneIn);
      assertThat(read(avro(rows))).isEqualTo(rows);
    }
  }

  @Test
  void anOrdinaryTriggerTakesUnderFiveBytes() {
    assertThat(avro(rows(2000, Integer.MAX_VALUE)).length).isLessThan(5 * 2000);
  }

  @Test
  void avrosOwnReaderGetsTheSameFields() {
    GenericRecord record =
        AvroBinary.read(
            new GenericDatumReader<GenericRecord>(IntakeRecord.getClassSchema()),
            ByteBuffer.wrap(avro(rows(3, 9))));

    assertThat(record.toString())
        .contains(
            "\"session\": 5, \"receiver\": \"north\", \"telescopes\": \"1-9\", \"trigger_types\": true",
            "\"telescope_id\": 9, \"end_sequence\": 1003, \"triggers\": 3, \"arrival_ms\": 20, \"heard_ms\": 19, \"first_tai_seconds\": 1800000000",
            "\"incomplete\": true, \"time_invalid\": false, \"clock_jump\": true, \"unordered\": false, \"first_count\": -1, \"passed_tai_ms\": 3, \"resumed\": true");
  }

  @Test
  void aRecordThatIsCutOrPaddedIsRefused() {
    byte[] whole = avro(rows(50, 10));
    for (int length = 0; length <= whole.length + 1; length++) {
      byte[] wrong = Arrays.copyOf(whole, length == whole.length ? 1 : length);
      assertThatThrownBy(() -> read(wrong)).isInstanceOf(ForeignRecordException.class);
    }
  }

  @Test
  void corruptBytesAreRefusedOrGiveRisingStamps() {
    byte[] whole = avro(rows(100, 10));
    int refused = 0;
    for (int i = 0; i < 3000; i++) {
      byte[] corrupt = whole.clone();
      corrupt[random.nextInt(random.nextBoolean() ? 60 : corrupt.length)] = (byte) random.nextInt();
      try {
        assertThat(read(corrupt)).extracting(Row::nanos).isSorted();
      } catch (ForeignRecordException e) {
        refused++;
      }
    }
    assertThat(refused).isBetween(1000, 2900);
  }
}
