package io.ticks.capture.csv;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TriggerSorterTest {
  @ParameterizedTest
  @ValueSource(ints = {0, 1, 9, 10, 11, 30, 90, 1234})
  void anyNumberOfRowsComesOutSortedAndUnchanged(int count) {
    SplittableRandom random = new SplittableRandom(count);
    List<TriggerRow> rows = new ArrayList<>();
    List<TriggerRow> sorted = new ArrayList<>();
    try (TriggerSorter sorter = new TriggerSorter(10, 3)) {
      for (int i = 0; i < count; i++) {
        rows.add(
            new TriggerRow(
                random.nextLong(200) << 54,
                random.nextInt(1, 65_536),
                random.nextLong(1L << 32),
                random.nextLong(1L << 32),
                random.nextInt(65_536),
                random.nextBoolean(),
                random.nextBoolean()));
        sorter.add(rows.get(i));
      }
      sorter.drain(sorted::add);
    }
    rows.sort(null);
    assertThat(sorted).isEqualTo(rows).extracting(TriggerRow::taiNanos).isSorted();
  }
}
