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

class PagedQueueTest {
  private final MemoryStore store = new MemoryStore();

  private PagedQueue queue() {
    return new PagedQueue(new StoredQueue(store, EngineStore.Kind.SEGMENT, 1));
  }

  @Test
  void itIsAQueueThroughAnyCheckpointsAndRestarts() {
    SplittableRandom random = new SplittableRandom(1);
    PagedQueue queue = queue();
    Deque<byte[]> model = new ArrayDeque<>();
    for (int step = 0; step < 6000 || !model.isEmpty(); step++) {
      if (step < 6000 && random.nextInt(4) < (step / 500 % 2 == 0 ? 3 : 1)) {
        model.add(new byte[random.nextInt(random.nextInt(20) == 0 ? 20_000 : 60)]);
        random.nextBytes(model.getLast());
        queue.add(model.getLast());
      } else if (!model.isEmpty()) {
        assertThat(queue.first()).isEqualTo(model.remove());
        queue.removeFirst();
      }
      if (random.nextInt(20) == 0) {
        VarintWriter snapshot = new VarintWriter();
        queue.checkpoint(snapshot);
        if (random.nextBoolean()) {
          queue = queue();
          queue.restore(new VarintReader(snapshot.toArray()));
        }
      }
      assertThat(queue.isEmpty()).isEqualTo(model.isEmpty());
    }
    assertThat(store.size()).isZero();
  }

  @Test
  void aSecondOfABoardsProgressTakesOneEntryOfTheStore() {
    PagedQueue queue = queue();
    for (int segment = 0; segment < 50; segment++) {
      queue.add(new byte[60]);
    }
    queue.checkpoint(new VarintWriter());

    assertThat(store.size()).isOne();
  }
}
