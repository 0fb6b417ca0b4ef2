package io.ticks.coincidence.task;

import static org.assertj.core.api.Assertions.assertThat;

import io.ticks.engine.model.Coincidences;
import io.ticks.engine.model.KeepAllReason;
import io.ticks.engine.model.Results;
import io.ticks.schemas.Coincidence;
import io.ticks.schemas.CoincidenceBatch;
import io.ticks.schemas.CoincidenceMember;
import io.ticks.schemas.Incident;
import io.ticks.schemas.Summary;
import io.ticks.schemas.internal.binary.AvroBinary;
import io.ticks.schemas.internal.binary.VarintWriter;
import io.ticks.schemas.internal.codec.CameraVerdict;
import io.ticks.schemas.internal.codec.KeptTriggers;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import org.apache.avro.generic.GenericDatumWriter;
import org.apache.avro.generic.IndexedRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Telescope 7 stamps 30 ms late, so its raw stamps lie in other slices than its coincidences. */
class UnpublishedTest implements Results {
  private static final int MILLIS = 1_000_000;
  private static final int DELAY = 30 * MILLIS;

  private final List<Long> coincidenceNanos = new ArrayList<>();
  private final List<CameraVerdict> verdicts = new ArrayList<>();
  private final Unpublished unpublished = new Unpublished(this);

  private record One(long firstNanos, int subarray, int size) implements Coincidences {
    One(long firstNanos) {
      this(firstNanos, 1, 1);
    }

    @Override
    public Coincidence record(int i) {
      var member = new CoincidenceMember(7, 0L, (int) firstNanos + DELAY, 0, 1L, 0L, false, 1);
      return new Coincidence(1, 0L, (int) firstNanos, 1, List.of(7), List.of(member), 0L, 0L);
    }

    @Override
    public VarintWriter write(int i, VarintWriter out) {
      throw new UnsupportedOperationException();
    }

    @Override
    public VarintWriter writeBatch(VarintWriter out) {
      throw new UnsupportedOperationException();
    }
  }

  private static CameraVerdict dropAll(int fromMillis, int untilMillis) {
    long start = (long) fromMillis * MILLIS + DELAY;
    long end = (long) untilMillis * MILLIS + DELAY;
    return new CameraVerdict(7, start, end, "", 1, 1, 0, 0, 1, KeptTriggers.NONE);
  }

  private void published(IndexedRecord record) {
    byte[] avro = AvroBinary.write(new GenericDatumWriter<>(record.getSchema()), record);
    unpublished.learn(record.getSchema().getName(), ByteBuffer.wrap(avro));
  }

  private void published(CameraVerdict verdict) {
    unpublished.learn("Verdict", ByteBuffer.wrap(verdict.write(new VarintWriter()).toArray()));
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void noMemberOfAPublishedCoincidenceIsDropped(boolean batch) {
    List<Integer> one = List.of(1);
    published(
        batch
            ? new CoincidenceBatch(
                1,
                0L,
                List.of(110 * MILLIS),
                one,
                one,
                List.of(7),
                List.of(0),
                List.of(DELAY),
                List.of(1L),
                List.of(0L),
                List.of(false),
                one,
                0L,
                0L,
                1)
            : new One(110 * MILLIS).record(0));
    unpublished.coincidences(new One(101 * MILLIS));
    unpublished.coincidences(new One(126 * MILLIS));
    unpublished.verdicts(List.of(dropAll(100, 125), dropAll(125, 150)));

    assertThat(coincidenceNanos).containsExactly(126L * MILLIS);
    assertThat(verdicts)
        .containsExactly(
            dropAll(100, 125).because(KeepAllReason.REBUILT.text()), dropAll(125, 150));
  }

  @Test
  void aWiderWindowAddsNoCoincidenceWhereCamerasHaveDropped() {
    published(dropAll(0, 100));
    unpublished.coincidences(new One(99 * MILLIS));
    unpublished.coincidences(new One(100 * MILLIS));

    assertThat(coincidenceNanos).containsExactly(100L * MILLIS);
  }

  @Test
  void noStampGetsASecondVerdict() {
    published(dropAll(0, 50));
    published(dropAll(50, 110));
    unpublished.verdicts(List.of(dropAll(25, 75), dropAll(75, 125), dropAll(125, 150)));

    assertThat(verdicts)
        .containsExactly(
            dropAll(110, 125).because(KeepAllReason.REBUILT.text()), dropAll(125, 150));
  }

  @Override
  public void coincidences(Coincidences found) {
    coincidenceNanos.add(found.firstNanos());
  }

  @Override
  public void verdicts(List<CameraVerdict> passed) {
    verdicts.addAll(passed);
  }

  @Override
  public void incident(Incident incident) {}

  @Override
  public void summary(Summary summary) {}
}
