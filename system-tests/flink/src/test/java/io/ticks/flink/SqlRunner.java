package io.ticks.flink;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.shaded.jackson2.com.fasterxml.jackson.databind.ObjectMapper;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.apache.flink.table.api.bridge.java.StreamTableEnvironment;
import org.apache.flink.types.Row;
import org.apache.flink.types.RowKind;

/**
 * Runs SQL scripts in turn, each in a session of its own on a Flink in this JVM. A script's queries
 * are one job. Each change to their results is printed as a line of JSON, with the query's position
 * among those of all scripts. The JVM ends when its standard input does.
 */
public final class SqlRunner {
  private static final ObjectMapper JSON = new ObjectMapper();
  private static final Pattern SET = Pattern.compile("(?m)^SET '(.+)' = '(.+)';$");

  private static int queries;

  private SqlRunner() {}

  public static void main(String[] scripts) {
    new Thread(SqlRunner::haltWithParent).start();
    try {
      for (String script : scripts) {
        run(Files.readString(Path.of(script)));
        System.out.println("{\"ended\":true}");
      }
    } catch (Throwable e) {
      e.printStackTrace();
      Runtime.getRuntime().halt(1);
    }
  }

  private static void run(String script) throws Exception {
    // SET is a command of Flink's SQL client, and not of its API.
    Configuration settings = new Configuration();
    Matcher sets = SET.matcher(script);
    sets.results().forEach(set -> settings.setString(set.group(1), set.group(2)));
    var job = StreamExecutionEnvironment.createLocalEnvironment(1, settings);
    var session = StreamTableEnvironment.create(job);
    for (String statement : sets.replaceAll("").split("(?m);$")) {
      String words = statement.replaceAll("(?m)^\\s*--.*$", "").strip();
      if (words.startsWith("SELECT")) {
        int query = queries++;
        session.toChangelogStream(session.sqlQuery(statement)).map(row -> line(query, row)).print();
      } else if (!words.isEmpty()) {
        session.executeSql(statement);
      }
    }
    job.execute();
  }

  private static String line(int query, Row row) throws Exception {
    boolean added = List.of(RowKind.INSERT, RowKind.UPDATE_AFTER).contains(row.getKind());
    return JSON.writeValueAsString(Map.of("query", query, "added", added, "row", plain(row)));
  }

  private static Object plain(Object value) {
    if (value instanceof Row row) {
      Map<String, Object> fields = new LinkedHashMap<>();
      row.getFieldNames(true).forEach(name -> fields.put(name, plain(row.getField(name))));
      return fields;
    }
    if (value instanceof Object[] array) {
      return Arrays.stream(array).map(SqlRunner::plain).toList();
    }
    if (value instanceof byte[] bytes) {
      // As Avro prints them.
      return new String(bytes, StandardCharsets.ISO_8859_1);
    }
    return value instanceof Instant time ? time.toEpochMilli() : value;
  }

  private static void haltWithParent() {
    try {
      System.in.transferTo(OutputStream.nullOutputStream());
    } catch (IOException closed) {
      // The same news.
    }
    Runtime.getRuntime().halt(1);
  }
}
