package io.ticks.cli.internal.board;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/** Status for people: a line for each value of one board, or a row for each of many. */
public final class StatusTable {
  private static final Set<String> HEADING = Set.of("telescope_id", "address", "answered");
  // All values in one row would not fit a terminal, so a new table begins at each of these.
  private static final Set<String> TABLE_STARTS =
      Set.of(
          "running",
          "time_utc",
          "destination_ip",
          "throttle_implemented",
          "clock",
          "servo_state_errors");

  private StatusTable() {}

  public static String of(List<ObjectNode> boards) {
    List<ObjectNode> answered =
        boards.stream().filter(b -> b.path("answered").asBoolean()).toList();
    StringBuilder text = new StringBuilder();
    if (answered.size() == 1) {
      ObjectNode board = answered.get(0);
      List<List<String>> rows = new ArrayList<>();
      rows.add(List.of("board", name(board)));
      groups(board).stream()
          .flatMap(List::stream)
          .forEach(field -> rows.add(List.of(field, cell(board.path(field)))));
      text.append(align(rows));
    } else if (!answered.isEmpty()) {
      for (List<String> fields : groups(answered.get(0))) {
        List<List<String>> rows = new ArrayList<>();
        rows.add(Stream.concat(Stream.of("board"), fields.stream()).toList());
        for (ObjectNode board : answered) {
          Stream<String> cells = fields.stream().map(field -> cell(board.path(field)));
          rows.add(Stream.concat(Stream.of(name(board)), cells).toList());
        }
        text.append(text.isEmpty() ? "" : "\n").append(align(rows));
      }
    }
    for (ObjectNode board : boards) {
      for (JsonNode warning : board.path("warnings")) {
        text.append("! ").append(name(board)).append(": ").append(warning.asText()).append('\n');
      }
    }
    return text.toString();
  }

  private static List<List<String>> groups(ObjectNode board) {
    List<List<String>> groups = new ArrayList<>();
    for (var property : board.properties()) {
      if (TABLE_STARTS.contains(property.getKey())) {
        groups.add(new ArrayList<>());
      }
      if (!HEADING.contains(property.getKey()) && !property.getValue().isArray()) {
        groups.get(groups.size() - 1).add(property.getKey());
      }
    }
    return groups;
  }

  private static String name(ObjectNode board) {
    String address = board.path("address").asText();
    return board.hasNonNull("telescope_id") ? board.path("telescope_id") + " " + address : address;
  }

  private static String cell(JsonNode value) {
    if (value.isBoolean()) {
      return value.asBoolean() ? "yes" : "no";
    }
    // Control characters would let a board's text steer the terminal.
    return value.isNull() ? "-" : value.asText().replaceAll("\\p{Cc}", "?");
  }

  private static String align(List<List<String>> rows) {
    int[] widths = new int[rows.get(0).size()];
    for (List<String> row : rows) {
      for (int i = 0; i < widths.length; i++) {
        widths[i] = Math.max(widths[i], row.get(i).length());
      }
    }
    StringBuilder text = new StringBuilder();
    for (List<String> row : rows) {
      StringBuilder line = new StringBuilder();
      for (int i = 0; i < widths.length; i++) {
        line.append(row.get(i)).append(" ".repeat(widths[i] + 2 - row.get(i).length()));
      }
      text.append(line.toString().stripTrailing()).append('\n');
    }
    return text.toString();
  }
}
