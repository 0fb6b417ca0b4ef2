package io.ticks.array;

import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.util.HexFormat;

/** Reads UTF-8, and takes any byte that cannot be UTF-8 as Windows-1252. */
final class TextDecoder extends Reader {
  private static final Charset WINDOWS_1252 = Charset.forName("windows-1252");
  private static final int BUFFER_SIZE = 8192;

  private final InputStream in;
  private final CharsetDecoder utf8 = UTF_8.newDecoder();
  private final ByteBuffer bytes = ByteBuffer.allocate(BUFFER_SIZE).flip();
  private final CharBuffer chars = CharBuffer.allocate(BUFFER_SIZE).flip();
  private final Runnable onCodePage;

  private TextDecoder(InputStream in, Runnable onCodePage) {
    this.in = in;
    this.onCodePage = onCodePage;
  }

  /** A file's text in whichever encoding its first bytes show. A byte-order mark is left in. */
  static Reader open(InputFile file, Runnable onCodePage) throws IOException, InvalidFileException {
    byte[] head = file.peek(4);
    String hex = HexFormat.of().formatHex(head);
    if (hex.equals("504b0304") || hex.equals("d0cf11e0")) {
      throw new InvalidFileException(
          file.name(), "this is a workbook or a zip archive, not text", "save the sheet as CSV");
    }
    // Without a mark, UTF-16 shows by the zero half of its first letter.
    if (hex.equals("fffe0000") || hex.equals("0000feff")) {
      return new InputStreamReader(file.content(), Charset.forName("UTF-32"));
    } else if (hex.startsWith("fffe") || (head.length > 1 && head[1] == 0)) {
      return new InputStreamReader(file.content(), UTF_16LE);
    } else if (hex.startsWith("feff") || hex.startsWith("00")) {
      return new InputStreamReader(file.content(), UTF_16BE);
    }
    return new TextDecoder(file.content(), onCodePage);
  }

  @Override
  public int read(char[] into, int offset, int length) throws IOException {
    while (!chars.hasRemaining()) {
      if (!decodeMore()) {
        return -1;
      }
    }
    int count = Math.min(length, chars.remaining());
    chars.get(into, offset, count);
    return count;
  }

  private boolean decodeMore() throws IOException {
    bytes.compact();
    int read = in.read(bytes.array(), bytes.position(), bytes.remaining());
    bytes.position(bytes.position() + Math.max(read, 0)).flip();
    chars.clear();
    // No byte gives more than one char, so there is always room.
    while (utf8.reset().decode(bytes, chars, read < 0).isError()) {
      chars.put(new String(new byte[] {bytes.get()}, WINDOWS_1252));
      onCodePage.run();
    }
    chars.flip();
    return read >= 0 || chars.hasRemaining();
  }

  @Override
  public void close() throws IOException {
    in.close();
  }
}
