package io.ticks.capture.csv;

import static org.assertj.core.api.Assertions.assertThat;

import io.ticks.sorting.DiskSorter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class TriggerRowTest {
  @Test
  void rowsComeBackFromDiskUnchangedAndInOrderOfTime(@TempDir Path directory) {
    int count = 250_001;
    SplittableRandom random = new SplittableRandom(count);
    List<TriggerRow> rows = new ArrayList<>();
    List<TriggerRow> sorted = new ArrayList<>();
    try (DiskSorter<TriggerRow> sorter = new DiskSorter<>(TriggerRow.FORMAT, directory)) {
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
