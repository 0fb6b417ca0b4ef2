package io.ticks.capture;

import io.ticks.array.InvalidFileException;
import io.ticks.array.TelescopeArray;
import io.ticks.array.internal.InputFile;
import io.ticks.capture.pcap.CaptureReader;
import io.ticks.engine.OfflineResults;
import io.ticks.engine.model.Policy;
import io.ticks.engine.model.Rule;
import io.ticks.schemas.Coincidence;
import java.nio.file.Path;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;

/** The triggers of a capture or of a triggers CSV. They can be read once. */
public interface TriggerSource extends AutoCloseable {
  /** Takes the little of each trigger that measuring delays needs. */
  interface StampSink {
    void add(int telescopeId, long taiNanos, boolean timeValid, int spi);
  }

  /**
   * Opens a file of either kind, whatever its name.
   *
   * @param array the telescopes to read; with none, they are found in the file
   */
  static TriggerSource open(Path path, Optional<TelescopeArray> array, ReadListener listener)
      throws InvalidFileException {
    InputFile file = InputFile.open(path);
    try {
      if (CaptureReader.isCapture(file)) {
        return new CaptureSource(file, CaptureSource.boards(array, path, listener), listener);
      }
      try (file) {
        return CsvSource.read(file, array, listener);
      }
    } catch (InvalidFileException | RuntimeException e) {
      file.close();
      throw e;
    }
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
