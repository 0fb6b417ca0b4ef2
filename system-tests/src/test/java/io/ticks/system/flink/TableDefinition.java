package io.ticks.system.flink;

import static java.util.stream.Collectors.joining;

import io.ticks.client.RecordKind;
import io.ticks.schemas.AppStart;
import io.ticks.schemas.Topics;
import io.ticks.system.harness.Checkout;
import io.ticks.system.harness.TriggerViews;
import java.nio.file.Path;
import java.util.List;
import java.util.TreeMap;
import org.apache.avro.Schema;
import org.apache.avro.specific.SpecificData;

/** The Flink table that reads a public topic. The topic's name is given without its prefix. */
record TableDefinition(String topic, Schema schema) {
  static final Path FOLDER = Checkout.ROOT.resolve("examples/flink");

  static List<TableDefinition> all() {
    Topics topics = new Topics(Topics.DEFAULT_PREFIX);
    var types = RecordKind.types(topics, RecordKind.values());
    types.putAll(TriggerViews.types(topics));
    types.put(topics.appStarts(), AppStart.class);
    return new TreeMap<>(types)
        .entrySet().stream()
            .map(
                type ->
                    new TableDefinition(
                        type.getKey().substring(Topics.DEFAULT_PREFIX.length() + 1),
                        SpecificData.get().getSchema(type.getValue())))
            .toList();
  }

  String name() {
    return topic.replace('-', '_');
  }

  String sql() {
    return "CREATE TABLE `%s` (\n%s\n) WITH ('topic' = '%s.%s') LIKE ticks_connection;\n"
        .formatted(name(), columns(schema, "  "), Topics.DEFAULT_PREFIX, topic);
  }

  private static String columns(Schema record, String indent) {
    return record.getFields().stream().map(field -> column(field, indent)).collect(joining(",\n"));
  }

  // Flink derives its reader's schema from the table, and gives a default only to a nullable
  // column.
  private static String column(Schema.Field field, String indent) {
    boolean nullable = field.hasDefaultValue() || field.schema().isNullable();
    return "%s`%s` %s%s"
        .formatted(indent, field.name(), type(field.schema(), indent), nullable ? "" : " NOT NULL");
  }

  private static String type(Schema schema, String indent) {
    return switch (schema.getType()) {
      case BOOLEAN, INT, FLOAT, DOUBLE, STRING, BYTES -> schema.getType().name();
      case LONG -> "BIGINT";
      case ARRAY -> "ARRAY<" + type(schema.getElementType(), indent) + " NOT NULL>";
      case RECORD -> "ROW<\n" + columns(schema, indent + "  ") + "\n" + indent + ">";
      default -> {
        if (!schema.isUnion() || !schema.isNullable() || schema.getTypes().size() != 2) {
          throw new IllegalArgumentException("give " + schema + " a Flink type in TableDefinition");
        }
        yield type(schema.getTypes().get(schema.getTypes().get(0).isNullable() ? 1 : 0), indent);
      }
    };
  }
}
