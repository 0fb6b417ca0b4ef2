package io.ticks.engine.route;

import static org.assertj.core.api.Assertions.assertThat;

import io.ticks.schemas.internal.binary.VarintReader;
import io.ticks.schemas.internal.binary.VarintWriter;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

class RowPackerTest {
  @Test
  void anyStretchOfPackedTriggersComesBackAsItWas() {
    SplittableRandom random = new SplittableRandom(1);
    TriggerRows sent = new TriggerRows(1);
    RowPacker packer = new RowPacker();
    for (int i = 0; i < 1000; i++) {
      // Stamps jump either way and counters wrap, as a faulty board's may.
      sent.add(
          random.nextLong(1L << 62),
          random.nextLong(),
          TriggerRows.info(random.nextInt(1 << 16), random.nextBoolean(), random.nextBoolean()));
      packer.add(500 + i, sent.stampNanos(i), sent.counters(i), sent.info(i));
    }
    VarintWriter out = new VarintWriter();
    packer.moveTo(out);

    TriggerRows read = new TriggerRows(1);
    RowPacker.Unpacker unpacker =
        new RowPacker.Unpacker(new VarintReader(out.toArray()).nextBytes());
    unpacker.unpack(600, 700, read);
    unpacker.unpack(700, 2000, read);

    assertThat(read.size()).isEqualTo(900);
    for (int i = 0; i < read.size(); i++) {
      assertThat(List.of(read.stampNanos(i), read.counters(i), read.info(i)))
          .isEqualTo(List.of(sent.stampNanos(100 + i), sent.counters(100 + i), sent.info(100 + i)));
    }
  }
}
