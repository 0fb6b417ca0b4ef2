package io.ticks.fuzz;

import static org.assertj.core.api.Assertions.assertThat;

import io.ticks.cli.internal.registry.EmbeddedRegistry;
import io.ticks.schemas.ForeignRecordException;
import io.ticks.schemas.TicksSerde;
import io.ticks.schemas.Verdict;
import io.ticks.schemas.internal.AvroBinary;
import io.ticks.schemas.internal.WireFormat;
import io.ticks.schemas.internal.WireFormats;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericDatumWriter;
import org.apache.avro.util.RandomData;

/**
 * Record values under our own schema, under wider ones that must be translated, and under another.
 */
public final class WireFormatFuzzer implements Fuzzer {
  private static final String TOPIC = "verdicts";
  private static final int ID_BYTE = 4;
  private static final List<Schema> WRITERS =
      List.of(
          Verdict.getClassSchema(),
          widened("{'type':'map','values':['null','bytes','double']}"),
          widened("{'type':'array','items':'null'}"),
          widened(
              "{'type':'record','name':'Link','fields':[{'name':'next','type':['null','Link']}]}"),
          Schema.create(Schema.Type.STRING));

  private final List<byte[]> seeds = new ArrayList<>();
  private final TicksSerde<Verdict> serde;

  /** Fills the serde's caches, so that fuzzing needs no registry. */
  public WireFormatFuzzer() throws IOException {
    try (EmbeddedRegistry registry = EmbeddedRegistry.start(0, null);
        WireFormat format = WireFormats.create(Map.of("schema.registry.url", registry.url()))) {
      serde = TicksSerde.of(Verdict.class, Map.of("schema.registry.url", registry.url()));
      for (Schema writer : WRITERS) {
        byte[] body =
            AvroBinary.write(
                new GenericDatumWriter<>(writer), new RandomData(writer, 1, 1L).iterator().next());
        seeds.add(format.frame(TOPIC + seeds.size(), writer, body, body.length));
      }
      assertThat(seeds).map(this::accepts).containsExactly(true, true, true, true, false);
    }
  }

  @Override
  public List<byte[]> seeds() {
    return seeds;
  }

  @Override
  public void parse(byte[] input) {
    byte[] value = input.clone();
    // An id that is not negative becomes one of those cached.
    if (value.length > ID_BYTE && value[1] >= 0) {
      byte[] seed = seeds.get(Math.floorMod(value[ID_BYTE] - 1, seeds.size()));
      System.arraycopy(seed, 1, value, 1, ID_BYTE);
    }
    accepts(value);
  }

  private boolean accepts(byte[] value) {
    Verdict verdict;
    try {
      verdict = serde.deserializer().deserialize(TOPIC, value);
    } catch (ForeignRecordException refused) {
      return false;
    }
    assertThat(
            serde.deserializer().deserialize(TOPIC, serde.serializer().serialize(TOPIC, verdict)))
        .isEqualTo(verdict);
    return true;
  }

  private static Schema widened(String type) {
    String extra = "{'name':'extra','type':%s},".formatted(type).replace('\'', '"');
    return new Schema.Parser()
        .parse(Verdict.getClassSchema().toString().replaceFirst("\"fields\":\\[", "$0" + extra));
  }
}
