package io.ticks.archive.table;

/**
 * A table's column.
 *
 * @param type NumPy's name for it, which ends in {@code []} for a list of any length
 */
public record Column(String name, String type, Values values, String description) {
  /** What the values are like, which decides how Parquet packs them best. */
  public enum Values {
    FEW,
    RISING,
    MANY
  }

  boolean isList() {
    return type.endsWith("[]");
  }
}
