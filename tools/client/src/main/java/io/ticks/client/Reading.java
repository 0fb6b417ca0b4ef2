package io.ticks.client;

import io.ticks.schemas.Coincidence;
import io.ticks.schemas.Verdict;
import io.ticks.schemas.internal.codec.CameraVerdict;
import io.ticks.schemas.internal.codec.CoincidenceColumns;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.avro.specific.SpecificRecord;

/** What a reader has decoded: a segment of the log, a verdict, coincidences or any other record. */
public sealed interface Reading
    permits LoggedSegment, Reading.OfVerdict, Reading.OfCoincidences, Reading.OfRecord {
  /** The offset of the Kafka record that held it, perhaps among others. */
  long offset();

  /** That record's timestamp. In the log it is when the broker appended the record. */
  long timestampMillis();

  /** The single records that it stands for, whichever form carried them. */
  List<? extends SpecificRecord> records();

  /** A verdict, from either topic. */
  record OfVerdict(CameraVerdict verdict, long offset, long timestampMillis) implements Reading {
    @Override
    public List<Verdict> records() {
      return List.of(verdict.record());
    }
  }

  /** A batch of coincidences. A single one is an {@link OfRecord}. */
  record OfCoincidences(CoincidenceColumns batch, long offset, long timestampMillis)
      implements Reading {
    @Override
    public List<Coincidence> records() {
      return IntStream.range(0, batch.size()).mapToObj(batch::record).toList();
    }
  }

  /** Any other record. */
  record OfRecord(SpecificRecord value, long offset, long timestampMillis) implements Reading {
    @Override
    public List<SpecificRecord> records() {
      return List.of(value);
    }
  }
}
