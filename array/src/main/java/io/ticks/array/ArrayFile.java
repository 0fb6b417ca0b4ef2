package io.ticks.array;

import java.nio.file.Path;
import java.util.function.Consumer;

/** Reads the array file: a CSV with a row for each telescope, however it was saved. */
public final class ArrayFile {
  private ArrayFile() {}

  /** Reads a file, passing over what deserves only a warning. */
  public static TelescopeArray read(Path file) throws InvalidFileException {
    return read(file, warning -> {});
  }

  /**
   * Reads a file.
   *
   * @param warnings takes a line for each thing that was ignored or assumed
   */
  public static TelescopeArray read(Path file, Consumer<String> warnings)
      throws InvalidFileException {
    try (InputFile input = InputFile.open(file)) {
      return ArrayTable.read(input, warnings).array();
    }
  }

  /**
   * An array with the positions that an ECSV layout table gives for its telescopes' ids, or else
   * their names. The table's other devices are ignored.
   *
   * @param warnings takes a line for each thing that was assumed
   */
  public static TelescopeArray withPositions(
      TelescopeArray array, Path table, Consumer<String> warnings) throws InvalidFileException {
    try (InputFile input = InputFile.open(table)) {
      return PositionTable.read(input, warnings).applyTo(array);
    }
  }
}
