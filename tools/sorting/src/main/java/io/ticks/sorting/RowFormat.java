package io.ticks.sorting;

import java.nio.ByteBuffer;
import java.util.function.BiConsumer;
import java.util.function.Function;

/**
 * How a sorter's rows are kept on disk. A row takes at most {@link #MAX_ROW_BYTES}.
 *
 * @param roomBytes the disk that the job needs for each trigger, to tell a user whose disk is full
 */
public record RowFormat<T>(
    BiConsumer<T, ByteBuffer> writer, Function<ByteBuffer, T> reader, int roomBytes) {
  public static final int MAX_ROW_BYTES = 64;
}
