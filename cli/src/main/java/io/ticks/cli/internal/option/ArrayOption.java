package io.ticks.cli.internal.option;

import io.ticks.array.ArrayTable;
import io.ticks.array.InputFile;
import io.ticks.array.InvalidFileException;
import io.ticks.array.TelescopeArray;
import io.ticks.errors.InputException;
import java.nio.file.Path;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** {@code --array FILE}, for commands that need it and for those that can do without. */
public final class ArrayOption {
  @Option(
      names = "--array",
      paramLabel = "FILE",
      description = "The array file: CSV with telescope_id and address, a row per telescope.")
  private @Nullable Path file;

  @Mixin private PositionsOption positions;
  @Spec private CommandSpec spec;

  // Kept, because a pipe can be read only once.
  private @Nullable TelescopeArray array;
  private @Nullable ArrayTable table;

  /** The array, for a command that cannot do without one. */
  public TelescopeArray required() {
    return optional()
        .orElseThrow(
            () ->
                new InputException(
                    "--array FILE is missing; give a CSV file with the columns telescope_id and"
                        + " address."));
  }

  /** The array, if a file was named. */
  public Optional<TelescopeArray> optional() {
    if (file == null && positions.isGiven()) {
      throw new InputException(
          "--positions needs --array FILE, whose column name says which telescope is which.");
    }
    if (array == null && file != null) {
      try (InputFile input = InputFile.open(file)) {
        table =
            ArrayTable.read(
                input, warning -> spec.commandLine().getErr().println("ticks: " + warning));
        array = positions.applyTo(table.array());
      } catch (InvalidFileException e) {
        throw new InputException(e);
      }
    }
    return Optional.ofNullable(array);
  }

  /** The SWAT channel of each telescope that has one, by its id. */
  public Map<Integer, Integer> channels() {
    required();
    try {
      return Objects.requireNonNull(table).channels();
    } catch (InvalidFileException e) {
      throw new InputException(e);
    }
  }

  /** The file, if one was named. */
  public Optional<Path> file() {
    return Optional.ofNullable(file);
  }
}
