package io.ticks.engine.verdict;

import static org.assertj.core.api.Assertions.assertThat;

import io.ticks.engine.MemoryStore;
import io.ticks.engine.period.PeriodKey;
import io.ticks.schemas.internal.binary.VarintReader;
import io.ticks.schemas.internal.binary.VarintWriter;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class DraftMergeTest {
  private final MemoryStore store = new MemoryStore();
  private DraftMerge merge = new DraftMerge(2, store, 1);

  private static List<byte[]> round(long millis, boolean last, int keptTriggers, long... slices) {
    DraftVerdict verdict =
        new DraftVerdict(1, 0, 1, "", 0, 0, new long[keptTriggers], new long[0], 0);
    List<PeriodDraft> drafts =
        Arrays.stream(slices)
            .mapToObj(
                index ->
                    new SliceDraft(
                        new UndecidedSlice(index, millis, "", new BitSet(), List.of(verdict)),
                        0,
                        new BitSet(),
                        new BitSet(),
                        null,
                        null))
            .map(draft -> new PeriodDraft(PeriodKey.first(1), draft))
            .toList();
    return new DraftMerge.Round(millis, last, drafts).parts();
  }

  private List<String> drain() {
    return Stream.generate(merge::next)
        .takeWhile(Objects::nonNull)
        .map(
            round ->
                round.nowMillis()
                    + (round.last() ? " last " : " ")
                    + round.drafts().stream().map(each -> each.draft().slice().index()).toList())
        .toList();
  }

  @Test
  void aRoundWaitsForEveryEngineAndHasItsSlicesInOrder() {
    merge.add(0, round(20, false, 0, 2, 4).get(0));
    merge.add(0, round(40, false, 0).get(0));
    merge.add(0, round(40, true, 0, 6).get(0));
    assertThat(drain()).isEmpty();

    merge.add(1, round(20, false, 0, 3).get(0));
    assertThat(drain()).containsExactly("20 [2, 3, 4]");

    merge.add(1, round(60, false, 0, 7).get(0));
    assertThat(drain()).containsExactly("40 []", "40 last [6]");
  }

  @Test
  void aLargeRoundComesInPartsAndIsPutTogetherAcrossARestart() {
    List<byte[]> parts = round(20, false, 600_000, 1);
    assertThat(parts).hasSize(3).allMatch(part -> part.length < 300_000);
    merge.add(0, round(20, false, 0, 2).get(0));
    merge.add(1, parts.get(0));
    merge.add(1, parts.get(1));
    assertThat(drain()).isEmpty();

    VarintWriter snapshot = new VarintWriter();
    merge.checkpoint(snapshot);
    merge = new DraftMerge(2, store, 1);
    merge.restore(new VarintReader(snapshot.toArray()));
    merge.add(1, parts.get(2));

    assertThat(drain()).containsExactly("20 [1, 2]");
    assertThat(store.size()).isZero();
  }
}
