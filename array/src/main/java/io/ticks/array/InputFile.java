package io.ticks.array;

import java.io.BufferedInputStream;
import java.io.ByteArrayInputStream;
import java.io.EOFException;
import java.io.FileInputStream;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** A file or a pipe that is read once from start to end, and unpacked if it is compressed. */
public final class InputFile implements AutoCloseable {
  private static final int BUFFER_BYTES = 1 << 16;

  private final String name;
  private final long size;
  private final Counted raw;
  private BufferedInputStream content;

  private InputFile(String name, long size, InputStream bytes) throws InvalidFileException {
    this.name = name;
    this.size = size;
    raw = new Counted(bytes);
    content = new BufferedInputStream(raw, BUFFER_BYTES);
    try {
      content = UnpackingStream.of(content, BUFFER_BYTES);
    } catch (IOException e) {
      close();
      throw unreadable(e);
    }
  }

  /** Opens a file; {@code -} is standard input. */
  public static InputFile open(Path file) throws InvalidFileException {
    String name = file.toString();
    if (name.equals("-")) {
      return new InputFile("standard input", 0, System.in);
    }
    if (Files.isDirectory(file)) {
      throw new InvalidFileException(name, "this is a folder", "name a file in it");
    }
    if (!Files.exists(file)) {
      throw new InvalidFileException(name, "there is no such file", "check the path");
    }
    try {
      // Not Files.newInputStream, which seeks and so fails on a pipe.
      return new InputFile(name, Files.size(file), new FileInputStream(file.toFile()));
    } catch (IOException e) {
      throw new InvalidFileException(
          name, "it cannot be opened (" + e.getMessage() + ")", "check its permissions");
    }
  }

  /** A file that is already in memory. */
  public static InputFile of(String name, byte[] bytes) throws InvalidFileException {
    return new InputFile(name, bytes.length, new ByteArrayInputStream(bytes));
  }

  public String name() {
    return name;
  }

  /** The unpacked content, buffered. */
  public InputStream content() {
    return content;
  }

  /** The next bytes, which are left to be read; fewer than asked for only at the end. */
  public byte[] peek(int count) throws IOException {
    content.mark(count);
    byte[] bytes = content.readNBytes(count);
    content.reset();
    return bytes;
  }

  /** How much has been read, from 0 to 1; always 0 for a pipe. */
  public double fractionRead() {
    return size == 0 ? 0 : Math.min(1, (double) raw.count / size);
  }

  /** The error for a failure to read this file. */
  public InvalidFileException unreadable(IOException cause) {
    String reason = cause instanceof EOFException ? "it is cut off" : cause.getMessage();
    return new InvalidFileException(name, "it cannot be read (" + reason + ")", "copy it again");
  }

  @Override
  public void close() {
    try {
      content.close();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static final class Counted extends FilterInputStream {
    private long count;

    Counted(InputStream in) {
      super(in);
    }

    @Override
    public int read(byte[] into, int offset, int length) throws IOException {
      int read = super.read(into, offset, length);
      count += Math.max(read, 0);
      return read;
    }
  }
}
