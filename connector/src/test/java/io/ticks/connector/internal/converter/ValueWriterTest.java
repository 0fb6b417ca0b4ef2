package io.ticks.connector.internal.converter;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.ticks.schemas.internal.binary.AvroBinary;
import io.ticks.schemas.internal.binary.VarintWriter;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.apache.avro.generic.GenericDatumReader;
import org.apache.avro.generic.GenericRecord;
import org.apache.kafka.connect.data.Date;
import org.apache.kafka.connect.data.Decimal;
import org.apache.kafka.connect.data.Schema;
import org.apache.kafka.connect.data.SchemaBuilder;
import org.apache.kafka.connect.data.Struct;
import org.apache.kafka.connect.data.Time;
import org.apache.kafka.connect.data.Timestamp;
import org.apache.kafka.connect.errors.DataException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** What the converter writes, as Avro's own reader sees it. */
class ValueWriterTest {
  static List<Path> schemaFiles() throws IOException {
    try (Stream<Path> files =
        Files.list(Path.of(System.getProperty("ticks.root"), "schemas/src/main/avro"))) {
      return files.sorted().toList();
    }
  }

  @ParameterizedTest
  @MethodSource("schemaFiles")
  void theDerivedSchemaIsTheFileWithItsDocs(Path file) throws IOException {
    org.apache.avro.Schema avro = new org.apache.avro.Schema.Parser().parse(file.toFile());
    assertThat(AvroSchemas.of(ConnectSchemas.of(avro)).toString()).isEqualTo(avro.toString());
  }

  @ParameterizedTest
  @MethodSource("schemaFiles")
  void randomRecordsOfOurSchemasSurvive(Path file) throws IOException {
    Schema schema = ConnectSchemas.of(new org.apache.avro.Schema.Parser().parse(file.toFile()));
    for (int seed = 0; seed < 30; seed++) {
      Object value = random(schema, new SplittableRandom(seed), 600);
      assertThat(ConnectValues.of(schema, throughAvro(schema, value)))
          .as("seed %d", seed)
          .isEqualTo(value);
    }
  }

  @Test
  void everyTypeThatATransformCanAddSurvives() {
    Schema inner = SchemaBuilder.struct().optional().field("x", Schema.FLOAT32_SCHEMA).build();
    Schema schema =
        SchemaBuilder.struct()
            .field("small", Schema.INT8_SCHEMA)
            .field("real", Schema.FLOAT64_SCHEMA)
            .field("absent", Schema.OPTIONAL_STRING_SCHEMA)
            .field("defaulted", SchemaBuilder.int16().optional().defaultValue((short) 7).build())
            .field("day", Date.SCHEMA)
            .field("time", Time.SCHEMA)
            .field("instant", Timestamp.builder().optional().build())
            .field("price", Decimal.schema(2))
            .field("buffer", Schema.BYTES_SCHEMA)
            .field("sparse", SchemaBuilder.array(Schema.OPTIONAL_INT32_SCHEMA).build())
            .field("by_name", SchemaBuilder.map(Schema.STRING_SCHEMA, Schema.INT32_SCHEMA).build())
            .field("by_id", SchemaBuilder.map(Schema.INT32_SCHEMA, Schema.STRING_SCHEMA).build())
            .field("first", inner)
            .field("second", inner)
            .build();
    Struct value =
        new Struct(schema)
            .put("small", (byte) -3)
            .put("real", 0.5)
            .put("day", new java.util.Date(2 * 86_400_000L))
            .put("time", new java.util.Date(5))
            .put("instant", new java.util.Date(9))
            .put("price", new BigDecimal("0.65"))
            .put("buffer", ByteBuffer.wrap(new byte[] {'x', 'y'}, 1, 1))
            .put("sparse", Arrays.asList(1, null))
            .put("by_name", Map.of("a", 1))
            .put("by_id", Map.of(1, "a"))
            .put("first", new Struct(inner).put("x", 1.5f));

    Object read = throughAvro(schema, value);

    assertThat(read.toString().replace('"', '\''))
        .isEqualTo(
            "{'small': -3, 'real': 0.5, 'absent': null, 'defaulted': 7, 'day': 2, 'time': 5, 'instant': 9,"
                + " 'price': 'A', 'buffer': 'y', 'sparse': [1, null], 'by_name': {'a': 1},"
                + " 'by_id': [{'key': 1, 'value': 'a'}], 'first': {'x': 1.5}, 'second': null}");
    Struct back = (Struct) ConnectValues.of(ConnectSchemas.of(AvroSchemas.of(schema)), read);
    for (String field : List.of("day", "time", "instant", "price", "sparse", "by_name")) {
      assertThat(back.get(field)).as(field).isEqualTo(value.get(field));
    }
  }

  @Test
  void namesThatAvroForbidsAreMadeLegalAndKeptApart() {
    SchemaBuilder schema = SchemaBuilder.struct().name("my site.1st");
    List.of("a.b", "a_b", "2 x").forEach(name -> schema.field(name, Schema.INT32_SCHEMA));
    GenericRecord read =
        (GenericRecord)
            throughAvro(schema, new Struct(schema).put("a.b", 1).put("a_b", 2).put("2 x", 3));
    assertThat(read.getSchema().getFullName()).isEqualTo("my_site.x1st");
    assertThat(read).hasToString("{\"a_b\": 1, \"a_b2\": 2, \"x2_x\": 3}");
  }

  @Test
  void aStructThatDoesNotFitIsRefused() {
    Schema schema = SchemaBuilder.struct().field("a", Schema.INT32_SCHEMA).build();
    Schema other = SchemaBuilder.struct().field("b", Schema.INT32_SCHEMA).build();
    assertThatThrownBy(() -> throughAvro(schema, new Struct(schema)))
        .isInstanceOf(DataException.class)
        .hasMessageContaining("field a");
    assertThatThrownBy(() -> throughAvro(schema, new Struct(other).put("b", 1)))
        .isInstanceOf(DataException.class);
  }

  private static Object throughAvro(Schema schema, Object value) {
    VarintWriter out = new VarintWriter();
    new ValueWriter(schema).writeRecord(value, out);
    org.apache.avro.Schema registered =
        new org.apache.avro.Schema.Parser().parse(AvroSchemas.of(schema).toString());
    return AvroBinary.read(
        new GenericDatumReader<>(registered), ByteBuffer.wrap(out.bytes(), 0, out.length()));
  }

  private static Object random(Schema schema, SplittableRandom random, int maxItems) {
    return switch (schema.type()) {
      case BOOLEAN -> random.nextBoolean();
      case INT32 -> random.nextInt() >> random.nextInt(32);
      case INT64 -> random.nextLong() >> random.nextInt(64);
      case FLOAT64 -> random.nextGaussian();
      case STRING -> "aµ€😀".repeat(random.nextInt(30));
      case BYTES -> Arrays.copyOf(new byte[] {1, -1}, random.nextInt(9000));
      case ARRAY -> randomList(schema.valueSchema(), random, maxItems);
      default -> {
        Struct struct = new Struct(schema);
        schema
            .fields()
            .forEach(field -> struct.put(field, random(field.schema(), random, maxItems)));
        yield struct;
      }
    };
  }

  private static List<?> randomList(Schema item, SplittableRandom random, int maxItems) {
    List<Object> items = new ArrayList<>();
    for (int i = random.nextInt(4) == 0 ? 0 : random.nextInt(maxItems); i > 0; i--) {
      items.add(random(item, random, 5));
    }
    return items;
  }
}
