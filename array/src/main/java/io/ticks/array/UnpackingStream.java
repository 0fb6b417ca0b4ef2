package io.ticks.array;

import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.Set;
import org.apache.commons.compress.compressors.CompressorException;
import org.apache.commons.compress.compressors.CompressorInputStream;
import org.apache.commons.compress.compressors.CompressorStreamFactory;
import org.jspecify.annotations.Nullable;

/**
 * Unpacks a compressed file, or several that were joined. In every format it gives all that can be
 * unpacked before it fails, and a file that is cut off ends in an {@link EOFException}.
 */
final class UnpackingStream extends InputStream {
  // The library knows more, but their marks are so short that text can begin with them.
  private static final Set<String> FORMATS =
      Set.of(
          CompressorStreamFactory.GZIP,
          CompressorStreamFactory.ZSTANDARD,
          CompressorStreamFactory.LZ4_FRAMED,
          CompressorStreamFactory.XZ,
          CompressorStreamFactory.BZIP2);

  /** {@code xz -9} needs a quarter of this. */
  private static final int MEMORY_LIMIT_KIB = 256 << 10;

  private final Packed packed;
  private final CompressorInputStream unpacked;
  private @Nullable IOException failure;

  private UnpackingStream(String format, InputStream in) throws IOException {
    packed =
        new Packed(format.equals(CompressorStreamFactory.ZSTANDARD) ? new LastByteApart(in) : in);
    try {
      unpacked =
          new CompressorStreamFactory(true, MEMORY_LIMIT_KIB)
              .createCompressorInputStream(format, packed);
    } catch (CompressorException e) {
      throw explained(e.getCause() instanceof IOException cause ? cause : e);
    }
  }

  /** The content of {@code in}, which is {@code in} itself unless it is compressed. */
  static BufferedInputStream of(BufferedInputStream in, int bufferBytes) throws IOException {
    String format;
    try {
      format = CompressorStreamFactory.detect(in);
    } catch (CompressorException notCompressed) {
      return in;
    }
    return FORMATS.contains(format)
        ? new BufferedInputStream(new UnpackingStream(format, in), bufferBytes)
        : in;
  }

  @Override
  public int read() throws IOException {
    byte[] one = new byte[1];
    return readNBytes(one, 0, 1) == 0 ? -1 : one[0] & 0xFF;
  }

  @Override
  public int read(byte[] into, int offset, int length) throws IOException {
    if (failure != null) {
      throw failure;
    }
    long before = unpacked.getBytesRead();
    try {
      return unpacked.read(into, offset, length);
    } catch (IOException e) {
      failure = explained(e);
      int given = (int) (unpacked.getBytesRead() - before);
      if (given > 0) {
        return given;
      }
      throw failure;
    }
  }

  private IOException explained(IOException e) {
    return packed.ended ? new EOFException(e.getMessage()) : e;
  }

  @Override
  public void close() throws IOException {
    unpacked.close();
  }

  /**
   * Ends every block with a read of one byte. The zstd library misses a cut in a frame that began
   * in the same read in which the frame before it ended.
   */
  private static final class LastByteApart extends FilterInputStream {
    private int held = -1;

    LastByteApart(InputStream in) {
      super(in);
    }

    @Override
    public int read(byte[] into, int offset, int length) throws IOException {
      if (held >= 0) {
        into[offset] = (byte) held;
        held = -1;
        return 1;
      }
      int count = super.read(into, offset, length);
      if (count > 1) {
        held = into[offset + --count] & 0xFF;
      }
      return count;
    }
  }

  /** Notes whether more was asked for than there is. */
  private static final class Packed extends FilterInputStream {
    private boolean ended;

    Packed(InputStream in) {
      super(in);
    }

    @Override
    public int read() throws IOException {
      return noted(super.read());
    }

    @Override
    public int read(byte[] into, int offset, int length) throws IOException {
      return noted(super.read(into, offset, length));
    }

    private int noted(int result) {
      ended = result < 0;
      return result;
    }
  }
}
