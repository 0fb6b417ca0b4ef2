package io.ticks.schemas.internal.registry;

import static org.assertj.core.api.Assertions.assertThat;

import io.ticks.fuzz.Fuzzer;
import io.ticks.schemas.Verdict;
import io.ticks.schemas.internal.binary.AvroBinary;
import io.ticks.schemas.model.ForeignRecordException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericDatumReader;
import org.apache.avro.generic.GenericDatumWriter;
import org.apache.avro.util.RandomData;

/** Record values under our own schema, and under wider ones that must be translated. */
public final class WireFormatFuzzer implements Fuzzer {
  private static final Schema OURS = Verdict.getClassSchema();

  /** In place of a registry: a schema's id is its position. */
  private static final List<Schema> WRITERS =
      List.of(
          OURS,
          widened("{'type':'map','values':['null','bytes','double']}"),
          widened("{'type':'array','items':'null'}"),
          widened(
              "{'type':'record','name':'Link','fields':[{'name':'next','type':['null','Link']}]}"));

  private final List<Translation> translations =
      WRITERS.stream().map(writer -> Translation.between(writer, OURS).orElseThrow()).toList();
  private final GenericDatumReader<Object> reader = new GenericDatumReader<>(OURS);

  @Override
  public List<byte[]> seeds() {
    List<byte[]> seeds = new ArrayList<>();
    for (Schema writer : WRITERS) {
      seeds.add(
          Frames.of(seeds.size(), encode(writer, new RandomData(writer, 1, 1L).iterator().next())));
    }
    assertThat(seeds).map(this::decode).doesNotContainNull();
    return seeds;
  }

  @Override
  public void parse(byte[] input) {
    Object record;
    try {
      record = decode(input);
    } catch (ForeignRecordException refused) {
      return;
    }
    assertThat(decode(Frames.of(0, encode(OURS, record)))).isEqualTo(record);
  }

  private Object decode(byte[] value) {
    Translation translation =
        translations.get(Frames.schemaId(value).number() % translations.size());
    return AvroBinary.read(reader, translation.apply(Frames.body(value)));
  }

  private static ByteBuffer encode(Schema schema, Object record) {
    return ByteBuffer.wrap(AvroBinary.write(new GenericDatumWriter<>(schema), record));
  }

  private static Schema widened(String type) {
    String extra = "{'name':'extra','type':%s},".formatted(type).replace('\'', '"');
    return new Schema.Parser().parse(OURS.toString().replaceFirst("\"fields\":\\[", "$0" + extra));
  }
}
