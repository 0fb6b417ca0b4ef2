package io.ticks.engine.search;

import static org.assertj.core.api.Assertions.assertThat;

import io.ticks.engine.model.EventIds;
import io.ticks.engine.model.TriggerRows;
import io.ticks.schemas.Coincidence;
import io.ticks.schemas.CoincidenceBatch;
import io.ticks.schemas.CoincidenceMember;
import io.ticks.schemas.internal.binary.AvroBinary;
import io.ticks.schemas.internal.binary.VarintWriter;
import java.util.List;
import org.apache.avro.generic.GenericDatumWriter;
import org.apache.avro.generic.IndexedRecord;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Our own encoders against Avro's own. */
class FoundCoincidencesTest {
  private static final long SECOND = 4_000_000_000L;
  private static final long BIG = 4_294_967_295L;
  private static final long FIRST_ID = 1 + ((SECOND - 54_000) % 86_400 * 1_000_000_000L + 10) * 104;

  private final FoundCoincidences found = new FoundCoincidences(2, EventIds.OUTSIDE);

  @BeforeEach
  void twoCoincidences() {
    found.begin(SECOND * 1_000_000_000 + 10, 2, 3);
    found.addMember(9, 0, -20, TriggerRows.counters(BIG, 1), TriggerRows.info(0xFFFF, true, true));
    found.addMember(4, 5, 5, TriggerRows.counters(2, BIG), TriggerRows.info(1, false, true));
    found.addMember(9, 90, 70, TriggerRows.counters(0, 1), TriggerRows.info(2, false, true));
    found.begin(SECOND * 1_000_000_000 + 999, 1, 1);
    found.addMember(4, 0, 0, TriggerRows.counters(3, 4), TriggerRows.info(0, false, true));
  }

  private static byte[] avro(IndexedRecord record) {
    return AvroBinary.write(new GenericDatumWriter<>(record.getSchema()), record);
  }

  @Test
  void aCoincidenceIsWrittenAsAvroWritesIt() {
    Coincidence expected =
        new Coincidence(
            2,
            SECOND,
            10,
            2,
            List.of(4, 9),
            List.of(
                new CoincidenceMember(9, SECOND - 1, 999_999_990, 0, BIG, 1L, true, 0xFFFF),
                new CoincidenceMember(4, SECOND, 15, 5, 2L, BIG, false, 1),
                new CoincidenceMember(9, SECOND, 80, 90, 0L, 1L, false, 2)),
            0L,
            FIRST_ID);

    assertThat(found.record(0)).isEqualTo(expected);
    assertThat(found.write(0, new VarintWriter()).toArray()).isEqualTo(avro(expected));
  }

  @Test
  void aBatchIsWrittenAsAvroWritesIt() {
    CoincidenceBatch expected =
        new CoincidenceBatch(
            2,
            SECOND,
            List.of(10, 999),
            List.of(2, 1),
            List.of(3, 1),
            List.of(9, 4, 9, 4),
            List.of(0, 5, 90, 0),
            List.of(-20, 5, 70, 0),
            List.of(BIG, 2L, 0L, 3L),
            List.of(1L, BIG, 1L, 4L),
            List.of(true, false, false, false),
            List.of(0xFFFF, 1, 2, 0),
            0L,
            FIRST_ID,
            104);

    assertThat(found.writeBatch(new VarintWriter()).toArray()).isEqualTo(avro(expected));
  }
}
