package io.ticks.capture.csv;

import io.ticks.array.Columns;
import io.ticks.array.CsvRow;
import io.ticks.array.CsvTable;
import io.ticks.array.InputFile;
import io.ticks.array.InvalidFileException;
import io.ticks.protocol.TriggerClass;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Streams the triggers of a CSV file, such as one that {@code tail} or {@code decode} printed. */
public final class TriggerCsv {
  private static final long MAX_COUNTER = 0xFFFF_FFFFL;
  private static final Columns COLUMNS =
      new Columns(
          List.of("telescope_id", "tai_seconds", "nanoseconds"),
          List.of("time_valid", "busy", "readout_counter", "busy_counter", "spi", "trigger_class"),
          List.of(
              "pps_counter",
              "clock_counter",
              "bunch_counter",
              "second_uncertain",
              "receiver",
              "session",
              "sequence"));

  private final CsvTable table;
  private final CounterUse counters;

  /** Reads the header. It tells {@code counters} of each row. */
  public TriggerCsv(InputFile file, CounterUse counters, Consumer<String> warnings)
      throws InvalidFileException {
    this.counters = counters;
    table = new CsvTable(file, COLUMNS, warnings);
  }

  /** The next trigger, or null at the end. */
  public @Nullable TriggerRow next() throws InvalidFileException {
    CsvRow row = table.next();
    if (row == null) {
      return null;
    }
    int telescopeId = (int) row.whole("telescope_id", 1, 65_535);
    return new TriggerRow(
        row.whole("tai_seconds", 0, MAX_COUNTER) * 1_000_000_000L
            + row.whole("nanoseconds", 0, 999_999_999),
        telescopeId,
        counter(row, "readout_counter"),
        counter(row, "busy_counter"),
        row.text("spi").isEmpty() ? spiOfClass(row) : (int) row.whole("spi", 0, 0xFFFF),
        row.flag("busy", false),
        row.flag("time_valid", true));
  }

  private long counter(CsvRow row, String column) throws InvalidFileException {
    long value = row.whole(column, 0, MAX_COUNTER, -1);
    counters.note(column, value >= 0);
    return Math.max(0, value);
  }

  /** The least SPI word of the row's class, since rules read the class from that word. */
  private static int spiOfClass(CsvRow row) throws InvalidFileException {
    String label = row.text("trigger_class").toLowerCase(Locale.ROOT);
    if (label.isEmpty()) {
      return TriggerClass.SPI_OFF;
    }
    for (int spi = 0; spi <= 0xFF; spi = Math.max(1, spi << 1)) {
      if (TriggerClass.of(spi).label().equals(label)) {
        return spi;
      }
    }
    throw row.fault(
        "trigger_class",
        "is not a trigger class",
        "use physics, calibration, single_pe, software, pedestal, slow_control or unknown");
  }
}
