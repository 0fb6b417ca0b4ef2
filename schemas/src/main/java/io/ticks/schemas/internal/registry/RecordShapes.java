package io.ticks.schemas.internal.registry;

import io.ticks.schemas.internal.binary.AvroBinary;
import io.ticks.schemas.model.ForeignRecordException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericData;
import org.apache.avro.generic.GenericDatumReader;
import org.apache.avro.io.DatumReader;

/**
 * Knows one of our records by its bytes alone. That tells a registry which does not know our schema
 * from a record which is not ours: the first must never be a reason to skip anything.
 */
public final class RecordShapes {
  private record Form(DatumReader<Object> reader, Translation translation) {}

  private final List<Form> forms = new ArrayList<>();

  /** Knows each form that the schema has had, since later fields come last and have defaults. */
  public RecordShapes(Schema schema) {
    GenericData model = new GenericData();
    List<Schema.Field> fields = schema.getFields();
    for (int count = fields.size(); count > 0; count--) {
      Schema form =
          Schema.createRecord(
              schema.getName(),
              null,
              schema.getNamespace(),
              false,
              fields.subList(0, count).stream().map(f -> new Schema.Field(f, f.schema())).toList());
      Translation.between(form, schema)
          .ifPresent(to -> forms.add(new Form(new GenericDatumReader<>(form, form, model), to)));
    }
  }

  /** The value's Avro binary as the present form, if it is exactly one of the forms. */
  public Optional<ByteBuffer> read(byte[] value) {
    for (Form form : forms) {
      try {
        Frames.schemaId(value);
        AvroBinary.read(form.reader(), Frames.body(value));
        return Optional.of(form.translation().apply(Frames.body(value)));
      } catch (ForeignRecordException notThisForm) {
        // An earlier form may fit.
      }
    }
    return Optional.empty();
  }
}
