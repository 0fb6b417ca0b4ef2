package io.ticks.schemas.internal.binary;

import io.ticks.schemas.model.ForeignRecordException;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import org.apache.avro.io.BinaryDecoder;
import org.apache.avro.io.BinaryEncoder;
import org.apache.avro.io.DatumReader;
import org.apache.avro.io.DatumWriter;
import org.apache.avro.io.DecoderFactory;
import org.apache.avro.io.EncoderFactory;

/** One value to and from Avro binary. */
public final class AvroBinary {
  private AvroBinary() {}

  public static <T> byte[] write(DatumWriter<T> writer, T value) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream(128);
    BinaryEncoder encoder = EncoderFactory.get().binaryEncoder(bytes, null);
    try {
      writer.write(value, encoder);
      encoder.flush();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return bytes.toByteArray();
  }

  /**
   * Reads the value that fills {@code body}.
   *
   * @throws ForeignRecordException if the bytes are anything else
   */
  public static <T> T read(DatumReader<T> reader, ByteBuffer body) {
    BinaryDecoder decoder =
        DecoderFactory.get()
            .binaryDecoder(
                body.array(), body.arrayOffset() + body.position(), body.remaining(), null);
    try {
      T value = reader.read(null, decoder);
      if (!decoder.isEnd()) {
        throw new IOException("bytes are left over");
      }
      return value;
    } catch (IOException | RuntimeException | StackOverflowError e) {
      // A recursive writer schema lets the bytes choose how deep the reader goes.
      throw new ForeignRecordException("the bytes do not fit their schema: " + e);
    }
  }
}
