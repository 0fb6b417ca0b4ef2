package io.ticks.schemas.internal.registry;

import io.ticks.schemas.internal.binary.AvroBinary;
import java.nio.ByteBuffer;
import java.util.Optional;
import org.apache.avro.Schema;
import org.apache.avro.SchemaCompatibility;
import org.apache.avro.SchemaNormalization;
import org.apache.avro.generic.GenericData;
import org.apache.avro.generic.GenericDatumReader;
import org.apache.avro.generic.GenericDatumWriter;

/** Lays out Avro binary of one schema as that of another. */
interface Translation {
  /** The same buffer if the layouts are the same. */
  ByteBuffer apply(ByteBuffer body);

  /** Nothing if {@code reader} cannot read what {@code writer} wrote. */
  static Optional<Translation> between(Schema writer, Schema reader) {
    if (SchemaNormalization.toParsingForm(writer)
        .equals(SchemaNormalization.toParsingForm(reader))) {
      return Optional.of(body -> body);
    }
    if (!SchemaCompatibility.checkReaderWriterCompatibility(reader, writer)
        .getResult()
        .getIncompatibilities()
        .isEmpty()) {
      return Optional.empty();
    }
    // A model of its own, whose caches go when this translation does.
    GenericData model = new GenericData();
    GenericDatumReader<Object> in = new GenericDatumReader<>(writer, reader, model);
    GenericDatumWriter<Object> out = new GenericDatumWriter<>(reader, model);
    return Optional.of(body -> ByteBuffer.wrap(AvroBinary.write(out, AvroBinary.read(in, body))));
  }
}
