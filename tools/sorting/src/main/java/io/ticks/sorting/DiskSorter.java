package io.ticks.sorting;

import static java.nio.file.StandardOpenOption.DELETE_ON_CLOSE;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import io.ticks.errors.FailureException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.PriorityQueue;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Sorts any number of rows in bounded memory, with sorted runs in temporary files. */
public final class DiskSorter<T extends Comparable<T>> implements AutoCloseable {
  private static final int BUFFER_BYTES = 1 << 14;

  private final RowFormat<T> format;
  private final Path directory;
  private final int rowsInMemory;
  private final int runsPerMerge;
  private final List<T> pending = new ArrayList<>();
  private final List<SortedFile> runs = new ArrayList<>();

  /** The temporary files go into {@code directory}, and have no name there. */
  public DiskSorter(RowFormat<T> format, Path directory) {
    this(format, directory, 100_000, 256);
  }

  DiskSorter(RowFormat<T> format, Path directory, int rowsInMemory, int runsPerMerge) {
    this.format = format;
    this.directory = directory;
    this.rowsInMemory = rowsInMemory;
    this.runsPerMerge = runsPerMerge;
  }

  public void add(T row) {
    pending.add(row);
    if (pending.size() >= rowsInMemory) {
      spill();
    }
  }

  /** Hands over every row in order. Call it once. */
  public void drain(Consumer<T> sorted) {
    if (runs.isEmpty()) {
      pending.sort(null);
      pending.forEach(sorted);
    } else {
      if (!pending.isEmpty()) {
        spill();
      }
      merge(runs, sorted);
    }
  }

  private void spill() {
    pending.sort(null);
    SortedFile run = new SortedFile(0);
    runs.add(run);
    pending.forEach(run::append);
    pending.clear();
    // Merging runs of like length keeps both the open files and the rewriting logarithmic.
    while (runs.size() >= runsPerMerge && runs.get(runs.size() - runsPerMerge).level == run.level) {
      List<SortedFile> alike = runs.subList(runs.size() - runsPerMerge, runs.size());
      run = new SortedFile(run.level + 1);
      merge(alike, run::append);
      alike.forEach(SortedFile::close);
      alike.clear();
      runs.add(run);
    }
  }

  private void merge(List<SortedFile> runs, Consumer<T> sorted) {
    PriorityQueue<Head<T>> heads = new PriorityQueue<>((a, b) -> a.row().compareTo(b.row()));
    for (SortedFile run : runs) {
      run.rewind();
      heads.add(new Head<>(run.next(), run));
    }
    for (Head<T> head = heads.poll(); head != null; head = heads.poll()) {
      sorted.accept(head.row());
      // Rows come nearly in order, so one run gives many before the next has its turn.
      head.run().giveUpTo(heads.peek(), sorted, heads);
    }
  }

  @Override
  public void close() {
    runs.forEach(SortedFile::close);
  }

  private record Head<R extends Comparable<R>>(R row, DiskSorter<R>.SortedFile run) {}

  /** Sorted rows in a file that has no name once open, so that even a kill leaves nothing. */
  private final class SortedFile {
    private final int level;
    private final FileChannel file;
    private final ByteBuffer bytes = ByteBuffer.allocate(BUFFER_BYTES);
    private long rows;
    private long readBytes;

    SortedFile(int level) {
      this.level = level;
      try {
        file =
            FileChannel.open(
                Files.createTempFile(directory, "ticks-sort", ""), READ, WRITE, DELETE_ON_CLOSE);
      } catch (IOException e) {
        throw failure(e);
      }
    }

    void append(T row) {
      if (bytes.remaining() < RowFormat.MAX_ROW_BYTES) {
        flush();
      }
      format.writer().accept(row, bytes);
      rows++;
    }

    private void flush() {
      try {
        for (bytes.flip(); bytes.hasRemaining(); ) {
          file.write(bytes);
        }
        bytes.clear();
      } catch (IOException e) {
        throw failure(e);
      }
    }

    void rewind() {
      flush();
      bytes.flip();
    }

    T next() {
      if (bytes.remaining() < RowFormat.MAX_ROW_BYTES) {
        try {
          bytes.compact();
          for (int read = 1; read > 0; readBytes += Math.max(0, read)) {
            read = file.read(bytes, readBytes);
          }
          bytes.flip();
        } catch (IOException e) {
          throw failure(e);
        }
      }
      rows--;
      return format.reader().apply(bytes);
    }

    /** Gives its rows up to another run's next, and then queues up again. */
    void giveUpTo(@Nullable Head<T> other, Consumer<T> sorted, PriorityQueue<Head<T>> heads) {
      while (rows > 0) {
        T row = next();
        if (other != null && row.compareTo(other.row()) > 0) {
          heads.add(new Head<>(row, this));
          return;
        }
        sorted.accept(row);
      }
    }

    void close() {
      try {
        file.close();
      } catch (IOException e) {
        throw failure(e);
      }
    }

    private FailureException failure(IOException cause) {
      return new FailureException(
          "cannot sort the triggers in %s (%s); it needs room for %d bytes a trigger."
              .formatted(directory, cause.getMessage(), format.roomBytes()),
          cause);
    }
  }
}
