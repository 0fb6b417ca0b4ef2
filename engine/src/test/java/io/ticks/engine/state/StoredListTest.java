package io.ticks.engine.state;

import static org.assertj.core.api.Assertions.assertThat;

import io.ticks.engine.MemoryStore;
import io.ticks.engine.model.EngineStore;
import io.ticks.schemas.internal.binary.VarintReader;
import io.ticks.schemas.internal.binary.VarintWriter;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

class StoredListTest {
  private final MemoryStore store = new MemoryStore();

  private StoredList<String> list() {
    return new StoredList<>(
        store,
        EngineStore.Kind.UNDECIDED,
        1,
        (text, out) -> Fields.putText(out, text),
        Fields::text);
  }

  @Test
  void itIsAQueueThroughAnyCheckpointsAndRestarts() {
    SplittableRandom random = new SplittableRandom(1);
    StoredList<String> list = list();
    Deque<String> model = new ArrayDeque<>();
    for (int step = 0; step < 500; step++) {
      if (random.nextBoolean()) {
        // Some entries end just at, or around, the end of a part.
        model.add(
            step
                + "x"
                    .repeat(
                        random.nextInt(10) == 0
                            ? (256 << 10) - random.nextInt(9)
                            : random.nextInt(9)));
        list.add(model.getLast());
      } else if (!model.isEmpty()) {
        assertThat(list.removeFirst()).isEqualTo(model.remove());
      }
      if (random.nextInt(4) == 0) {
        VarintWriter snapshot = new VarintWriter();
        list.checkpoint(snapshot);
        if (random.nextBoolean()) {
          list = list();
          list.restore(new VarintReader(snapshot.toArray()));
        }
      }
      assertThat(list.size()).isEqualTo(model.size());
    }
    list.clear();
    assertThat(store.size()).isZero();
  }

  @Test
  void anEntryThatLeavesBeforeACheckpointIsNeverWritten() {
    StoredList<String> list = list();
    list.add("brief");
    list.add("lasting");
    list.removeFirst();
    list.checkpoint(new VarintWriter());

    assertThat(store.size()).isOne();
  }
}
