package io.ticks.schemas.internal.registry;

import io.ticks.schemas.internal.binary.AvroBinary;
import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.util.List;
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
    Optional<Translation> extension = extension(writer, reader);
    if (extension.isPresent()) {
      return extension;
    }
    // A model of its own, whose caches go when this translation does.
    GenericData model = new GenericData();
    GenericDatumReader<Object> in = new GenericDatumReader<>(writer, reader, model);
    GenericDatumWriter<Object> out = new GenericDatumWriter<>(reader, model);
    return Optional.of(body -> ByteBuffer.wrap(AvroBinary.write(out, AvroBinary.read(in, body))));
  }

  /** A later form of one of our schemas only adds fields, so an old record need not be decoded. */
  private static Optional<Translation> extension(Schema writer, Schema reader) {
    if (writer.getType() != Schema.Type.RECORD || reader.getType() != Schema.Type.RECORD) {
      return Optional.empty();
    }
    List<Schema.Field> fields = reader.getFields();
    int known = writer.getFields().size();
    if (known > fields.size()
        || !layout(writer.getFields()).equals(layout(fields.subList(0, known)))) {
      return Optional.empty();
    }
    GenericData model = new GenericData();
    ByteArrayOutputStream added = new ByteArrayOutputStream();
    for (Schema.Field field : fields.subList(known, fields.size())) {
      if (!field.hasDefaultValue()) {
        return Optional.empty();
      }
      added.writeBytes(
          AvroBinary.write(
              new GenericDatumWriter<>(field.schema(), model), model.getDefaultValue(field)));
    }
    byte[] defaults = added.toByteArray();
    return Optional.of(
        body ->
            ByteBuffer.allocate(body.remaining() + defaults.length)
                .put(body.duplicate())
                .put(defaults)
                .flip());
  }

  private static List<String> layout(List<Schema.Field> fields) {
    return fields.stream()
        .map(field -> field.name() + SchemaNormalization.toParsingForm(field.schema()))
        .toList();
  }
}
