package io.ticks.sorting;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;

/**
 * How a sorter's rows are kept on disk.
 *
 * @param roomBytes the disk that the job needs for each trigger, to tell a user whose disk is full
 */
public record RowFormat<T>(Writer<T> writer, Reader<T> reader, int roomBytes) {
  /** Writes one row. */
  public interface Writer<T> {
    void write(T row, DataOutput out) throws IOException;
  }

  /** Reads one row. */
  public interface Reader<T> {
    T read(DataInput in) throws IOException;
  }
}
