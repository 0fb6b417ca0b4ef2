package io.ticks.archive.export;

import static io.ticks.archive.model.RecordTimes.NANOS_PER_SECOND;

import io.ticks.archive.model.StoredTrigger;
import io.ticks.archive.model.Stretch;
import io.ticks.archive.table.TableFiles;
import io.ticks.archive.table.TableReader;
import io.ticks.capture.ReadListener;
import io.ticks.engine.model.ObservationSettings;
import io.ticks.engine.model.OfflineTrigger;
import io.ticks.errors.ErrorText;
import io.ticks.errors.InputException;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Reads an export's table of triggers, in either format. */
public final class StoredTriggers {
  private static final List<String> COLUMNS =
      List.of(
          "tel_id",
          "trigger_time_s",
          "trigger_time_qns",
          "time_valid",
          "data_available",
          "trigger_id",
          "busy_counter",
          "spi",
          "verdict",
          "readout_requested");

  private final Path file;
  private final BitSet telescopeIds = new BitSet();
  private long rows;
  private long newestNanos;

  private StoredTriggers(Path file, ObservationSettings observation) {
    this.file = file;
    observation.telescopes().forEach(telescope -> telescopeIds.set(telescope.id()));
  }

  /** Gives the rows in order of time, for as long as more are {@code wanted}. */
  public static void read(
      Path file,
      ObservationSettings observation,
      ReadListener listener,
      Consumer<StoredTrigger> sink,
      BooleanSupplier wanted) {
    new StoredTriggers(file, observation).read(listener, sink, wanted);
  }

  private void read(ReadListener listener, Consumer<StoredTrigger> sink, BooleanSupplier wanted) {
    try (TableReader table = TableFiles.open(file)) {
      List<String> columns = new ArrayList<>(COLUMNS);
      columns.add(table.has("stored_event_id") ? "stored_event_id" : "event_id");
      for (String column : columns) {
        if (!table.has(column)) {
          throw new IOException("it has no column " + column);
        }
      }
      table.choose(columns);
      for (StoredTrigger row = next(table);
          row != null && wanted.getAsBoolean();
          row = next(table)) {
        if (rows % 1024 == 0) {
          listener.progress(table.fractionRead());
        }
        sink.accept(row);
      }
    } catch (IOException e) {
      throw new InputException(
          "%s cannot be read%s (%s); copy it again, or export anew."
              .formatted(file, rows == 0 ? "" : " at row " + rows, ErrorText.describe(e)),
          e);
    } finally {
      listener.passEnded();
    }
  }

  private @Nullable StoredTrigger next(TableReader table) throws IOException {
    rows++;
    try {
      if (!table.next()) {
        return null;
      }
      int id = Math.toIntExact(table.number(0));
      long nanos = table.number(1) * NANOS_PER_SECOND + table.number(2) / 4;
      if (id < 0 || !telescopeIds.get(id)) {
        throw new IOException("its metadata have no telescope " + id);
      } else if (nanos < newestNanos || !Stretch.ALWAYS.holds(nanos)) {
        throw new IOException("its rows are not in order of time");
      }
      newestNanos = nanos;
      return new StoredTrigger(
          id,
          new OfflineTrigger(
              nanos,
              table.number(3) != 0,
              table.number(4) == 0,
              table.number(5) & 0xFFFF_FFFFL,
              table.number(6) & 0xFFFF_FFFFL,
              (int) table.number(7) & 0xFFFF),
          table.word(8),
          table.number(9) != 0,
          table.number(10));
    } catch (RuntimeException e) {
      throw new IOException(ErrorText.describe(e), e);
    }
  }
}
