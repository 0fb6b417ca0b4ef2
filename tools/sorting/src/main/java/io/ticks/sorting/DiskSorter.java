package io.ticks.sorting;

import static java.nio.file.StandardOpenOption.DELETE_ON_CLOSE;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import io.ticks.errors.FailureException;
import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.function.Consumer;

/** Sorts any number of rows in bounded memory, with sorted runs in temporary files. */
public final class DiskSorter<T extends Comparable<T>> implements AutoCloseable {
  private static final int BUFFER_BYTES = 1 << 15;

  private final RowFormat<T> format;
  private final Path directory;
  private final int rowsInMemory;
  private final int runsPerMerge;
  private final List<T> pending = new ArrayList<>();
  private final List<SortedFile> runs = new ArrayList<>();

  /** The temporary files go into {@code directory}, and have no name there. */
  public DiskSorter(RowFormat<T> format, Path directory) {
    this(format, directory, 250_000, 64);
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
      spill();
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
    PriorityQueue<Head<T>> heads = new PriorityQueue<>(Comparator.comparing(Head::row));
    for (SortedFile run : runs) {
      run.rewind();
      run.offerNext(heads);
    }
    for (Head<T> head = heads.poll(); head != null; head = heads.poll()) {
      sorted.accept(head.row());
      head.run().offerNext(heads);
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
    private final DataOutputStream out;
    private final DataInputStream in;
    private long rows;

    SortedFile(int level) {
      this.level = level;
      try {
        file =
            FileChannel.open(
                Files.createTempFile(directory, "ticks-sort", ""), READ, WRITE, DELETE_ON_CLOSE);
      } catch (IOException e) {
        throw failure(e);
      }
      out =
          new DataOutputStream(
              new BufferedOutputStream(Channels.newOutputStream(file), BUFFER_BYTES));
      in =
          new DataInputStream(new BufferedInputStream(Channels.newInputStream(file), BUFFER_BYTES));
    }

    void append(T row) {
      try {
        format.writer().write(row, out);
        rows++;
      } catch (IOException e) {
        throw failure(e);
      }
    }

    void rewind() {
      try {
        out.flush();
        file.position(0);
      } catch (IOException e) {
        throw failure(e);
      }
    }

    void offerNext(PriorityQueue<Head<T>> heads) {
      try {
        if (rows-- > 0) {
          heads.add(new Head<>(format.reader().read(in), this));
        }
      } catch (IOException e) {
        throw failure(e);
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
