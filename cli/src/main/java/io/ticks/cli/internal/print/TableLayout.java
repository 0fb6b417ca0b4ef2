package io.ticks.cli.internal.print;

import io.ticks.schemas.CoincidenceMember;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.apache.avro.Schema;
import org.apache.avro.generic.IndexedRecord;
import org.jspecify.annotations.Nullable;

/** Columns for people: times in UTC, and long lists cut short. Widths are fixed, as rows stream. */
final class TableLayout implements Layout {
  private static final String SECONDS = "tai_seconds";
  private static final String NANOS = "nanoseconds";
  private static final Map<String, String> HOST_TIMES =
      Map.of("host_time_ms", "host_time_utc", "heard_ms", "heard_utc");
  private static final Set<String> RAGGED = Set.of("message", "payload", "keep");
  private static final Map<String, Integer> TEXT_WIDTHS =
      Map.of("kind", 14, "state", 9, "source", 21, "reason", 48, "telescope_ids", 20);
  private static final int ID_DIGITS = 16;
  private static final int MAX_ITEMS = 8;
  private static final int MAX_HEX_DIGITS = 64;

  private record Column(
      String name, int width, boolean right, Function<IndexedRecord, String> cell) {
    Column {
      width = Math.max(width, name.length());
    }
  }

  private final List<Column> columns = new ArrayList<>();

  TableLayout(List<Schema.Field> fields) {
    List<Column> ragged = new ArrayList<>();
    for (int i = 0; i < fields.size(); i++) {
      Schema.Field field = fields.get(i);
      boolean stamp =
          field.name().endsWith(SECONDS)
              && i + 1 < fields.size()
              && fields.get(i + 1).name().equals(field.name().replace(SECONDS, NANOS));
      if (stamp) {
        columns.add(stampColumn(field, fields.get(++i)));
      } else {
        // A coincidence's members are a list, and an incident's triggers a number.
        boolean members =
            field.name().equals("triggers") && field.schema().getType() == Schema.Type.ARRAY;
        (members || RAGGED.contains(field.name()) ? ragged : columns).add(column(field));
      }
    }
    columns.addAll(ragged);
  }

  @Override
  public void header(Text text) {
    row(Column::name, text);
    text.append('\n');
  }

  @Override
  public void line(IndexedRecord record, Text text) {
    row(column -> column.cell().apply(record), text);
  }

  private void row(Function<Column, String> cells, Text text) {
    StringBuilder row = new StringBuilder();
    for (Column column : columns) {
      String cell = cells.apply(column);
      String padding = " ".repeat(Math.max(0, column.width() - cell.length()));
      row.append(column.right() ? padding + cell : cell + padding).append("  ");
    }
    while (!row.isEmpty() && row.charAt(row.length() - 1) == ' ') {
      row.setLength(row.length() - 1);
    }
    text.append(row.toString());
  }

  private static Column stampColumn(Schema.Field seconds, Schema.Field nanos) {
    String name =
        seconds.name().equals(SECONDS) ? "time_utc" : seconds.name().replace(SECONDS, "utc");
    return new Column(
        name,
        UtcText.ofTai(1, 0).length(),
        false,
        record ->
            record.get(seconds.pos()) == null
                ? "-"
                : UtcText.ofTai(
                    (Long) record.get(seconds.pos()), (Integer) record.get(nanos.pos())));
  }

  private static Column column(Schema.Field field) {
    String hostTime = HOST_TIMES.get(field.name());
    if (hostTime != null) {
      return new Column(
          hostTime,
          UtcText.ofHost(1).length(),
          false,
          record -> UtcText.ofHost((Long) record.get(field.pos())));
    }
    Function<IndexedRecord, String> cell = record -> text(record.get(field.pos()));
    return switch (field.schema().getType()) {
      case INT, BOOLEAN -> new Column(field.name(), 5, true, cell);
      case LONG ->
          new Column(field.name(), field.name().equals("event_id") ? ID_DIGITS : 10, true, cell);
      default -> new Column(field.name(), TEXT_WIDTHS.getOrDefault(field.name(), 0), false, cell);
    };
  }

  private static String text(@Nullable Object value) {
    if (value instanceof CharSequence string) {
      // Control characters would let a record's text steer the terminal.
      return string.toString().replaceAll("\\p{Cc}", "?");
    }
    if (value instanceof ByteBuffer bytes) {
      String hex = JsonText.hex(bytes);
      return hex.length() > MAX_HEX_DIGITS ? hex.substring(0, MAX_HEX_DIGITS) + "..." : hex;
    }
    if (value instanceof CoincidenceMember member) {
      return member.getTelescopeId() + ":+" + member.getOffsetNs() + "ns";
    }
    if (value instanceof IndexedRecord record) {
      return record.getSchema().getFields().stream()
          .map(field -> text(record.get(field.pos())))
          .collect(Collectors.joining(":"));
    }
    if (value instanceof Collection<?> items) {
      String more = items.size() > MAX_ITEMS ? " and " + (items.size() - MAX_ITEMS) + " more" : "";
      return items.stream()
          .limit(MAX_ITEMS)
          .map(TableLayout::text)
          .collect(Collectors.joining(" ", "", more));
    }
    return String.valueOf(value);
  }
}
