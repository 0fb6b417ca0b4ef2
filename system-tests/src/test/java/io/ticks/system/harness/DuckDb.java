package io.ticks.system.harness;

import java.nio.file.Path;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;

/** A reader of Parquet that shares no code with ours. */
public final class DuckDb {
  private DuckDb() {}

  /** A query's rows as Python would print their cells. Its paths begin in the folder. */
  public static List<String> rows(Path folder, String query) throws SQLException {
    try (java.sql.Connection connection = DriverManager.getConnection("jdbc:duckdb:");
        Statement statement = connection.createStatement()) {
      statement.execute("SET autoinstall_known_extensions = false");
      statement.execute("SET file_search_path = '" + folder + "'");
      ResultSet result = statement.executeQuery(query);
      List<String> rows = new ArrayList<>();
      while (result.next()) {
        List<String> cells = new ArrayList<>();
        for (int column = 1; column <= result.getMetaData().getColumnCount(); column++) {
          cells.add(
              result.getObject(column) instanceof Boolean flag
                  ? flag ? "True" : "False"
                  : result.getString(column));
        }
        rows.add(String.join(" ", cells));
      }
      return rows;
    }
  }
}
