package io.ticks.array;

import com.ibm.icu.text.CharsetDetector;
import com.ibm.icu.text.CharsetMatch;
import java.io.BufferedInputStream;
import java.io.ByteArrayInputStream;
import java.io.EOFException;
import java.io.FileInputStream;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.io.UncheckedIOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.Set;
import java.util.function.Consumer;

/** A file or a pipe that is read once from start to end, and unpacked if it is compressed. */
public final class InputFile implements AutoCloseable {
  private static final int BUFFER_BYTES = 1 << 16;

  /** The encoding is told from this much, which holds the largest array file. */
  private static final int SAMPLE_BYTES = 1 << 18;

  private static final Set<String> WORKBOOKS = Set.of("504b0304", "d0cf11e0");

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

  /**
   * The content as text, in the encoding that ICU finds likeliest. A byte-order mark may be left
   * in.
   *
   * @param onCodePage takes the encoding's name if letters depend on a guess among code pages
   */
  Reader text(Consumer<String> onCodePage) throws IOException, InvalidFileException {
    if (WORKBOOKS.contains(HexFormat.of().formatHex(peek(4)))) {
      throw new InvalidFileException(
          name, "this is a workbook or a zip archive, not text", "save the sheet as CSV");
    }
    byte[] sample = peek(SAMPLE_BYTES);
    CharsetMatch match = new CharsetDetector().setText(sample).detect();
    if (match == null || !Charset.isSupported(match.getName())) {
      throw new InvalidFileException(
          name, "this is not text in a known encoding", "save it as UTF-8");
    }
    if (!match.getName().startsWith("UTF") && match.getString().chars().anyMatch(c -> c > 127)) {
      onCodePage.accept(match.getName());
    }
    return new InputStreamReader(content, Charset.forName(match.getName()));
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
