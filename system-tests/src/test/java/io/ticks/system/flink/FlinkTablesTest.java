package io.ticks.system.flink;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import io.ticks.schemas.Coincidence;
import io.ticks.schemas.Trigger;
import io.ticks.system.harness.Checkout;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.apache.avro.Schema;
import org.junit.jupiter.api.Test;

/** The files in {@code examples/flink} keep up with the schemas. */
class FlinkTablesTest {
  private static final String HEADER =
      """
      -- A table for each public topic. Run connection.sql first. A column that may be NULL is one that
      -- older releases did not write, or that is optional. FlinkTablesTest writes this file.

      """;

  @Test
  void theTablesHaveEveryFieldOfTheirSchemas() throws IOException {
    Path file = TableDefinition.FOLDER.resolve("tables.sql");
    String wanted =
        HEADER + TableDefinition.all().stream().map(TableDefinition::sql).collect(joining("\n"));
    if (Boolean.getBoolean("flink.regenerate")) {
      Files.writeString(file, wanted);
    }

    assertThat(file)
        .as(
            "examples/flink/tables.sql must follow the schemas. To rewrite it, run: mvn -q -Dquick"
                + " -pl system-tests -am -Dtest=FlinkTablesTest -Dflink.regenerate test")
        .hasContent(wanted);
  }

  @Test
  void everySchemaHasATable() throws IOException {
    try (Stream<Path> files = Files.list(Checkout.ROOT.resolve("schemas/src/main/avro"))) {
      assertThat(TableDefinition.all())
          .as("the tables, which are those of the topics in RecordKind")
          .map(table -> table.schema().getName() + ".avsc")
          .containsAll(
              files
                  .map(file -> file.getFileName().toString())
                  // No topic carries it: it is how tail prints a segment of the log.
                  .filter(name -> !name.equals("Progress.avsc"))
                  .toList());
    }
  }

  @Test
  void theViewsHaveEveryFieldThatIsNoArray() throws IOException {
    assertViewHasFields("trigger_rows", Trigger.getClassSchema());
    assertViewHasFields("coincidence_rows", Coincidence.getClassSchema());
  }

  private static void assertViewHasFields(String view, Schema schema) throws IOException {
    String views = Files.readString(TableDefinition.FOLDER.resolve("views.sql"));
    int start = views.indexOf("CREATE VIEW " + view);

    assertThat(views.substring(start, views.indexOf("UNION ALL", start)).split("\\W+"))
        .as("the words of %s in examples/flink/views.sql; add a new field to both halves", view)
        .containsAll(
            schema.getFields().stream()
                .filter(field -> field.schema().getType() != Schema.Type.ARRAY)
                .map(Schema.Field::name)
                .toList());
  }
}
