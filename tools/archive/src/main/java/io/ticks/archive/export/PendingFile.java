package io.ticks.archive.export;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.nio.file.StandardOpenOption.CREATE_NEW;
import static java.nio.file.StandardOpenOption.WRITE;

import io.ticks.errors.ErrorText;
import io.ticks.errors.FailureException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;

/** A text file that takes its name only once it is whole. Closing it before that deletes it. */
public final class PendingFile implements AutoCloseable {
  private final Path target;
  private final Path pending;
  private final FileChannel channel;

  public PendingFile(Path target) {
    this.target = target;
    // Not a temporary file of the JDK's, which only its owner could read.
    pending = target.resolveSibling("." + target.getFileName() + "." + System.nanoTime() + ".part");
    try {
      channel = FileChannel.open(pending, CREATE_NEW, WRITE);
    } catch (IOException e) {
      throw failure(e);
    }
  }

  public void append(CharSequence text) {
    ByteBuffer bytes = ByteBuffer.wrap(text.toString().getBytes(UTF_8));
    try {
      while (bytes.hasRemaining()) {
        channel.write(bytes);
      }
    } catch (IOException e) {
      throw failure(e);
    }
  }

  /** Puts all that was appended on the disk, where a lack of room may show only now. */
  public void sync() {
    try {
      channel.force(true);
    } catch (IOException e) {
      throw failure(e);
    }
  }

  /** Gives the file its name, in place of any other of that name. */
  public void publish() {
    sync();
    try {
      Files.move(pending, target, StandardCopyOption.ATOMIC_MOVE);
    } catch (IOException e) {
      throw failure(e);
    }
  }

  @Override
  public void close() {
    try {
      channel.close();
      Files.deleteIfExists(pending);
    } catch (IOException e) {
      throw failure(e);
    }
  }

  private FailureException failure(IOException cause) {
    return new FailureException(
        "cannot write %s (%s); check its folder and the free space, or give another --out."
            .formatted(target, ErrorText.describe(cause)),
        cause);
  }
}
