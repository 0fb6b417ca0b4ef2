package io.ticks.stack.repair;

import static java.nio.file.StandardCopyOption.ATOMIC_MOVE;
import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.TRUNCATE_EXISTING;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.NavigableSet;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.apache.kafka.common.errors.CorruptRecordException;
import org.apache.kafka.common.record.internal.MemoryRecords;
import org.apache.kafka.common.record.internal.RecordBatch;
import org.apache.kafka.common.utils.Utils;
import org.apache.kafka.storage.internals.log.LogFileUtils;

/** One partition's folder, while no broker has it open. */
record PartitionFiles(Path folder) {
  /** The broker forces a segment to disk when it begins the next, but does not wait for that. */
  private static final int SEGMENTS_IN_DOUBT = 2;

  /**
   * Reads the batches that the broker will keep, in order: those before the first damaged one. It
   * skips the segments that were last written before {@code sinceMillis}, apart from the newest.
   */
  void read(long sinceMillis, Consumer<RecordBatch> batches) throws IOException {
    List<Path> segments = files(".log");
    for (int i = 0; i < segments.size(); i++) {
      boolean inDoubt = i >= segments.size() - SEGMENTS_IN_DOUBT;
      if (inDoubt || Files.getLastModifiedTime(segments.get(i)).toMillis() >= sinceMillis) {
        ByteBuffer bytes = map(segments.get(i));
        if (readSegment(bytes, inDoubt, batches) < bytes.limit()) {
          return;
        }
      }
    }
  }

  /** Where the log ends if its newest segment is empty. */
  long newestBaseOffset() throws IOException {
    return files(".log").stream().mapToLong(PartitionFiles::baseOffset).max().orElse(0);
  }

  /** Returns how many bytes are whole. */
  private static int readSegment(ByteBuffer bytes, boolean check, Consumer<RecordBatch> batches) {
    int whole = 0;
    try {
      for (RecordBatch batch : MemoryRecords.readableRecords(bytes).batches()) {
        if (check && !batch.isValid()) {
          break;
        }
        batches.accept(batch);
        whole += batch.sizeInBytes();
      }
    } catch (CorruptRecordException zeroes) {
      // A file can be longer than what was written to it.
    }
    return whole;
  }

  /**
   * Moves the batches at these offsets to a folder in {@code attic}. The rest keep their offsets.
   */
  void setAside(NavigableSet<Long> offsets, Path attic) throws IOException {
    if (offsets.isEmpty()) {
      return;
    }
    // The broker would otherwise remember the producers as they were.
    for (Path snapshot : files(".snapshot")) {
      if (baseOffset(snapshot) > offsets.first()) {
        Files.delete(snapshot);
      }
    }
    Path aside = Files.createDirectories(attic.resolve(folder.getFileName()));
    List<Path> segments = files(".log");
    for (int i = 0; i < segments.size(); i++) {
      long end = i + 1 < segments.size() ? baseOffset(segments.get(i + 1)) : Long.MAX_VALUE;
      if (!offsets.subSet(baseOffset(segments.get(i)), end).isEmpty()) {
        split(segments.get(i), offsets, aside);
      }
    }
    Utils.flushDir(folder);
  }

  private void split(Path segment, NavigableSet<Long> offsets, Path aside) throws IOException {
    ByteBuffer bytes = map(segment);
    List<ByteBuffer> kept = new ArrayList<>();
    List<ByteBuffer> undone = new ArrayList<>();
    ByteBuffer rest = bytes.duplicate();
    readSegment(
        bytes,
        true,
        batch -> {
          ByteBuffer own = rest.slice(rest.position(), batch.sizeInBytes());
          (offsets.contains(batch.baseOffset()) ? undone : kept).add(own);
          rest.position(rest.position() + batch.sizeInBytes());
        });
    kept.add(rest);
    write(aside.resolve(segment.getFileName()), undone);
    Path next = aside.resolve("next");
    write(next, kept);
    // The broker makes missing indexes anew.
    String stem = LogFileUtils.filenamePrefixFromOffset(baseOffset(segment));
    for (String index : List.of(".index", ".timeindex", ".txnindex")) {
      Files.deleteIfExists(folder.resolve(stem + index));
    }
    Files.move(next, segment, ATOMIC_MOVE);
  }

  private static void write(Path file, List<ByteBuffer> parts) throws IOException {
    try (FileChannel channel = FileChannel.open(file, CREATE, TRUNCATE_EXISTING, WRITE)) {
      for (ByteBuffer part : parts) {
        Utils.writeFully(channel, part);
      }
      channel.force(true);
    }
  }

  private static ByteBuffer map(Path file) throws IOException {
    try (FileChannel channel = FileChannel.open(file)) {
      return channel.map(FileChannel.MapMode.READ_ONLY, 0, channel.size());
    }
  }

  private static long baseOffset(Path file) {
    return LogFileUtils.offsetFromFile(file.toFile());
  }

  private List<Path> files(String suffix) throws IOException {
    try (Stream<Path> files = Files.exists(folder) ? Files.list(folder) : Stream.empty()) {
      return files.filter(file -> file.toString().endsWith(suffix)).sorted().toList();
    }
  }
}
