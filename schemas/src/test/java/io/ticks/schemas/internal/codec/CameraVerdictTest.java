package io.ticks.schemas.internal.codec;

import static org.assertj.core.api.Assertions.assertThat;

import io.ticks.schemas.VerdictBatch;
import io.ticks.schemas.internal.binary.AvroBinary;
import io.ticks.schemas.internal.binary.VarintWriter;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.SplittableRandom;
import org.apache.avro.generic.GenericDatumReader;
import org.junit.jupiter.api.Test;

class CameraVerdictTest {
  private final SplittableRandom random = new SplittableRandom(1);

  /** One trigger in {@code oddOneIn} is kept for any reason, with any id. */
  private CameraVerdict verdict(int oddOneIn) {
    KeptTriggers kept = new KeptTriggers(500);
    long counter = (1L << 32) - 300;
    for (long i = 0, id = 1L << 50; i < 500; i++) {
      boolean odd = random.nextInt(oddOneIn) == 0;
      counter = (counter + 1 + random.nextInt(odd ? 100 : 2)) % (1L << 32);
      id += 9 * random.nextLong(130_000);
      KeepReason reason = KeepReason.values()[odd ? random.nextInt(KeepReason.values().length) : 0];
      kept.add(counter, reason, odd ? random.nextLong(1L << 53) : id);
    }
    return new CameraVerdict(
        3, 1_000_000_007, 2_000_000_009, "why", (1L << 32) - 300, 900, 97, -5, 9, kept);
  }

  private static byte[] single(CameraVerdict verdict) {
    return verdict.write(new VarintWriter()).toArray();
  }

  @Test
  void aBatchGivesBackWhatTheSingleRecordsHold() {
    List<CameraVerdict> verdicts = List.of(verdict(1), verdict(3), verdict(100));
    byte[] batch = CameraVerdict.writeBatch(verdicts, new VarintWriter()).toArray();

    assertThat(
            CameraVerdict.readBatch(ByteBuffer.wrap(batch)).stream().map(CameraVerdictTest::single))
        .containsExactlyElementsOf(verdicts.stream().map(CameraVerdictTest::single).toList());
    assertThat(
            AvroBinary.read(
                    new GenericDatumReader<>(VerdictBatch.getClassSchema()), ByteBuffer.wrap(batch))
                .toString())
        .contains(
            "\"end_nanoseconds\": 9, \"keep_all_reason\": \"why\"",
            "\"readout_count\": 900, \"obs_id\": 97, \"id_shift_ns\": -5, \"event_ids_per_ns\": 9, \"keep_count\": 500");
  }

  @Test
  void aMemberOfACoincidenceTakesAboutThreeBytes() {
    assertThat(
            CameraVerdict.writeBatch(List.of(verdict(Integer.MAX_VALUE)), new VarintWriter())
                .length())
        .isLessThan(3 * 500 + 100);
  }

  @Test
  void eachStoredCodeNamesItsReason() {
    assertThat(KeepReason.values())
        .allMatch(reason -> KeepReason.ofCode(reason.code) == reason && reason.code < 16);
  }
}
