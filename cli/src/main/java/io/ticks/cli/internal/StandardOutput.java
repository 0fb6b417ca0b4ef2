package io.ticks.cli.internal;

import java.io.BufferedOutputStream;
import java.io.BufferedWriter;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;

/** Standard output that stops the command when it cannot be written, which System.out hides. */
public final class StandardOutput extends OutputStream {
  private static final int BUFFER_CHARS = 1 << 16;

  private final OutputStream out = new FileOutputStream(FileDescriptor.out);
  private boolean failed;

  private StandardOutput() {}

  /** A UTF-8 writer that flushes on {@code println}, and throws {@link WriteException}. */
  public static PrintWriter open() {
    var encoder =
        new OutputStreamWriter(
            new BufferedOutputStream(new StandardOutput(), BUFFER_CHARS), StandardCharsets.UTF_8);
    return new PrintWriter(new BufferedWriter(encoder, BUFFER_CHARS), true);
  }

  @Override
  public void write(int oneByte) {
    write(new byte[] {(byte) oneByte}, 0, 1);
  }

  @Override
  public void write(byte[] bytes, int offset, int length) {
    if (failed) {
      return;
    }
    try {
      out.write(bytes, offset, length);
    } catch (IOException e) {
      failed = true;
      throw new WriteException(e);
    }
  }

  /** Standard output is closed or full. */
  public static final class WriteException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    private WriteException(IOException cause) {
      super("cannot write to standard output: " + cause.getMessage(), cause);
    }

    /** Whether a reader such as {@code head} has seen enough, which is no failure. */
    boolean readerLeft() {
      return String.valueOf(getMessage()).contains("Broken pipe");
    }
  }
}
