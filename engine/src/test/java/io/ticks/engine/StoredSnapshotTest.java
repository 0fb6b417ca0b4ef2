package io.ticks.engine;

import static org.assertj.core.api.Assertions.assertThat;

import io.ticks.engine.model.EngineStore;
import io.ticks.schemas.internal.binary.VarintWriter;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

class StoredSnapshotTest {
  private final MemoryStore store = new MemoryStore();

  @Test
  void aCheckpointOfAnySizeIsStoredInRecordsThatABrokerTakes() {
    for (int size : new int[] {3 << 20, (256 << 10) - 4, 600_000, 0}) {
      byte[] state = new byte[size];
      new SplittableRandom(size).nextBytes(state);
      StoredSnapshot snapshot = new StoredSnapshot(store);
      snapshot.read();
      snapshot.write(new VarintWriter().putBytes(state, size));

      assertThat(new StoredSnapshot(store).read().body().nextBytes()).isEqualTo(state);
      for (int part = 0; part < store.size(); part++) {
        assertThat(store.require(EngineStore.Kind.SNAPSHOT.key(0, part)).length)
            .isLessThan(500_000);
      }
    }
    assertThat(store.size()).as("entries left of the larger ones").isOne();
  }
}
