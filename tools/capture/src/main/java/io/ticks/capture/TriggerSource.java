package io.ticks.capture;

import io.ticks.array.InvalidFileException;
import io.ticks.array.TelescopeArray;
import io.ticks.engine.OfflineResults;
import io.ticks.engine.model.Policy;
import io.ticks.engine.model.Rule;
import io.ticks.schemas.Coincidence;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;

/** The triggers of a capture or of a triggers CSV. They can be read once. */
public interface TriggerSource extends AutoCloseable {
  /** Takes the little of each trigger that measuring delays needs. */
  interface StampSink {
    void add(int telescopeId, long taiNanos, boolean timeValid, int spi);
  }

  /**
   * Opens the parts of one capture, or any number of CSV files, whatever their names.
   *
   * @param array the telescopes to read; with none, they are found in the file
   */
  static TriggerSource open(List<Path> paths, Optional<TelescopeArray> array, ReadListener listener)
      throws InvalidFileException {
    List<GivenFile> files = GivenFile.of(paths);
    for (GivenFile file : files) {
      if (file.isCapture()) {
        return new CaptureSource(files, CaptureSource.boards(array, paths, listener), listener);
      }
    }
    return CsvSource.read(files, array, listener);
  }

  /** The counters that no trigger has, by their fields' names. Results hold 0 in their place. */
  default Set<String> absentCounters() {
    return Set.of();
  }

  /** Finds the coincidences, in order, and returns their totals. */
  OfflineResults search(Rule rule, Policy policy, Consumer<Coincidence> found)
      throws InvalidFileException;

  /** Gives the triggers' stamps, and may stop early once no more are {@code wanted}. */
  void stamps(StampSink sink, BooleanSupplier wanted) throws InvalidFileException;

  /** Tells the listener what was passed over, and what incidents there were. */
  void report();

  @Override
  void close();
}
