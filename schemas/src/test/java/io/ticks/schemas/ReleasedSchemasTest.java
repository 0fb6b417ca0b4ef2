package io.ticks.schemas;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.apache.avro.Schema;
import org.apache.avro.SchemaBuilder;
import org.apache.avro.SchemaCompatibility;
import org.apache.avro.SchemaCompatibility.Incompatibility;
import org.apache.avro.SchemaNormalization;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Old records stay in topics and old programs keep running, so every schema must read, and be read
 * by, each form that it ever had. {@code released.jsonl} lists those forms; only add lines to it.
 */
class ReleasedSchemasTest {
  private static final Path RELEASED = Path.of("src/test/resources/released.jsonl");

  static List<Schema> released() throws IOException {
    return Files.readAllLines(RELEASED).stream()
        .map(line -> new Schema.Parser().parse(line))
        .toList();
  }

  static List<Schema> current() throws IOException {
    List<Schema> schemas = new ArrayList<>();
    try (Stream<Path> files = Files.list(Path.of("src/main/avro"))) {
      for (Path file : files.sorted().toList()) {
        schemas.add(new Schema.Parser().parse(file.toFile()));
      }
    }
    return schemas;
  }

  @ParameterizedTest(name = "{index}")
  @MethodSource("released")
  void aSchemaIsFullyCompatibleWithEachReleasedForm(Schema old) throws IOException {
    assertThat(current())
        .filteredOn(schema -> schema.getFullName().equals(old.getFullName()))
        .singleElement()
        .satisfies(schema -> assertThat(obstacles(old, schema)).as(old.getFullName()).isEmpty());
  }

  @ParameterizedTest(name = "{index}")
  @MethodSource("current")
  void theCurrentFormIsListed(Schema schema) throws IOException {
    assertThat(released().stream().map(SchemaNormalization::toParsingForm))
        .withFailMessage("Add this line to %s:%n%s", RELEASED, schema)
        .contains(SchemaNormalization.toParsingForm(schema));
  }

  @Test
  void onlyAFieldWithADefaultMayComeOrGo() {
    Schema old = SchemaBuilder.record("R").fields().requiredInt("a").endRecord();
    assertThat(
            obstacles(
                old,
                SchemaBuilder.record("R").fields().requiredInt("a").requiredInt("b").endRecord()))
        .isNotEmpty();
    assertThat(obstacles(old, SchemaBuilder.record("R").fields().endRecord())).isNotEmpty();
    assertThat(obstacles(old, SchemaBuilder.record("R").fields().requiredLong("a").endRecord()))
        .isNotEmpty();
    assertThat(
            obstacles(
                old,
                SchemaBuilder.record("R")
                    .fields()
                    .requiredInt("a")
                    .name("b")
                    .type()
                    .intType()
                    .intDefault(0)
                    .endRecord()))
        .isEmpty();
  }

  private static List<Incompatibility> obstacles(Schema old, Schema changed) {
    return Stream.of(
            SchemaCompatibility.checkReaderWriterCompatibility(old, changed),
            SchemaCompatibility.checkReaderWriterCompatibility(changed, old))
        .flatMap(check -> check.getResult().getIncompatibilities().stream())
        .toList();
  }
}
