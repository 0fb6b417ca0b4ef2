package io.ticks.sorting;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.ticks.errors.FailureException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DiskSorterTest {
  private static final RowFormat<Long> LONGS =
      new RowFormat<>((row, out) -> out.putLong(row), ByteBuffer::getLong, 16);

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 9, 10, 11, 30, 90, 1234, 20_000})
  void anyNumberOfRowsComesOutSortedAndLeavesNoFile(int count, @TempDir Path directory) {
    List<Long> rows = new SplittableRandom(count).longs(count, 0, 200).boxed().toList();
    List<Long> sorted = new ArrayList<>();
    try (DiskSorter<Long> sorter = new DiskSorter<>(LONGS, directory, 10, 3)) {
      rows.forEach(sorter::add);
      sorter.drain(sorted::add);
    }
    assertThat(sorted).isEqualTo(rows.stream().sorted().toList());
    assertThat(directory).isEmptyDirectory();
  }

  @Test
  void aDirectoryThatCannotBeWrittenIsNamed(@TempDir Path directory) {
    Path missing = directory.resolve("missing");
    try (DiskSorter<Long> sorter = new DiskSorter<>(LONGS, missing, 1, 3)) {
      assertThatThrownBy(() -> sorter.add(1L))
          .isInstanceOf(FailureException.class)
          .hasMessageContainingAll(missing.toString(), "16 bytes");
    }
  }
}
