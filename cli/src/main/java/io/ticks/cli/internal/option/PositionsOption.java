package io.ticks.cli.internal.option;

import io.ticks.array.ArrayFile;
import io.ticks.array.InvalidFileException;
import io.ticks.array.TelescopeArray;
import io.ticks.errors.InputException;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** {@code --positions FILE}, which goes with {@code --array}. */
public final class PositionsOption {
  @Option(
      names = "--positions",
      paramLabel = "FILE",
      description = "Take x, y and z from this ECSV layout table, by tel_id or else by name.")
  private @Nullable Path file;

  @Spec private CommandSpec spec;

  boolean isGiven() {
    return file != null;
  }

  /** The array with the table's positions, or as it is if no table was named. */
  public TelescopeArray applyTo(TelescopeArray array) {
    if (file == null) {
      return array;
    }
    try {
      return ArrayFile.withPositions(
          array, file, warning -> spec.commandLine().getErr().println("ticks: " + warning));
    } catch (InvalidFileException e) {
      throw new InputException(e);
    }
  }
}
