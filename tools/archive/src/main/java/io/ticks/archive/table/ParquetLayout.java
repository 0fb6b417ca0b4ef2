package io.ticks.archive.table;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.apache.parquet.column.ColumnDescriptor;
import org.apache.parquet.column.ParquetProperties;
import org.apache.parquet.column.ParquetProperties.WriterVersion;
import org.apache.parquet.column.values.ValuesWriter;
import org.apache.parquet.column.values.factory.DefaultV2ValuesWriterFactory;
import org.apache.parquet.column.values.plain.PlainValuesWriter;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.MessageTypeParser;

/** The Parquet types and encodings of our columns. */
final class ParquetLayout extends DefaultV2ValuesWriterFactory {
  private static final int PAGE_BYTES = 1 << 18;

  private final Map<String, Column.Values> values = new HashMap<>();
  final MessageType schema;
  final ParquetProperties properties;

  ParquetLayout(List<Column> columns) {
    schema =
        MessageTypeParser.parseMessageType(
            columns.stream()
                .map(ParquetLayout::field)
                .collect(Collectors.joining(" ", "message table { ", " }")));
    ParquetProperties.Builder builder =
        ParquetProperties.builder()
            .withWriterVersion(WriterVersion.PARQUET_2_0)
            .withPageSize(PAGE_BYTES)
            .withSizeStatisticsEnabled(false)
            .withValuesWriterFactory(this);
    for (Column column : columns) {
      values.put(column.name(), column.values());
      builder.withDictionaryEncoding(column.name(), column.values() == Column.Values.FEW);
    }
    properties = builder.build();
  }

  private static String field(Column column) {
    return column.isList()
        ? "required group %s (LIST) { repeated group list { %s } }"
            .formatted(column.name(), primitive(column.type().replace("[]", ""), "element"))
        : primitive(column.type(), column.name());
  }

  private static String primitive(String type, String name) {
    return switch (type) {
      case "bool" -> "required boolean " + name + ";";
      case "string" -> "required binary " + name + " (STRING);";
      default -> {
        String bits = type.replaceAll("\\D", "");
        yield "required %s %s (INTEGER(%s,%s));"
            .formatted(bits.equals("64") ? "int64" : "int32", name, bits, !type.startsWith("u"));
      }
    };
  }

  /** Telescopes take turns, so differences between rows are large. Compression does better. */
  @Override
  public ValuesWriter newValuesWriter(ColumnDescriptor column) {
    return values.get(column.getPath()[0]) == Column.Values.MANY
        ? new PlainValuesWriter(1 << 12, PAGE_BYTES, properties.getAllocator())
        : super.newValuesWriter(column);
  }
}
