package io.ticks.archive.table;

import java.io.IOException;
import java.util.List;
import java.util.Map;

/** Reads chosen columns of a table, row by row. Lists cannot be chosen. */
public interface TableReader extends AutoCloseable {
  /** The table's metadata, as plain maps, lists and values. */
  Map<String, Object> metadata();

  boolean has(String column);

  /** Chooses the columns, which then go by their places in this list. Call it before any row. */
  void choose(List<String> columns) throws IOException;

  /** Moves to the next row, and says whether there is one. */
  boolean next() throws IOException;

  /** A whole number, or 1 and 0 for true and false. */
  long number(int column);

  String word(int column);

  /** How much has been read, from 0 to 1. */
  double fractionRead();

  @Override
  void close() throws IOException;
}
