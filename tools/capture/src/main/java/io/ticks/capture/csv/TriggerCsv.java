package io.ticks.capture.csv;

import io.ticks.array.Columns;
import io.ticks.array.CsvRow;
import io.ticks.array.CsvTable;
import io.ticks.array.InputFile;
import io.ticks.array.InvalidFileException;
import io.ticks.protocol.TriggerClass;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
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

  /** The names of CTAO's subarray files, and those that an export adds. */
  private static final Columns CTAO_COLUMNS =
      new Columns(
          List.of("tel_id", "trigger_time_s", "trigger_time_qns"),
          List.of(
              "time_valid", "data_available", "trigger_id", "busy_counter", "spi", "trigger_type"),
          List.of(
              "readout_requested",
              "hardware_stereo_trigger_mask",
              "obs_id",
              "event_id",
              "verdict",
              "stored_event_id",
              "image_stored"));

  /** The class for each of CTAO's trigger types: calibration, muon, requested and shower. */
  private static final List<String> CTAO_CLASSES =
      List.of("calibration", "physics", "software", "physics");

  private static final int HEAD_BYTES = 1 << 15;

  private final boolean ctao;
  private final CsvTable table;
  private final CounterUse counters;

  /** Reads the header. It tells {@code counters} of each row. */
  public TriggerCsv(InputFile file, CounterUse counters, Consumer<String> warnings)
      throws InvalidFileException {
    this.counters = counters;
    ctao = hasCtaoNames(file);
    table = new CsvTable(file, ctao ? CTAO_COLUMNS : COLUMNS, warnings);
  }

  /** Only the letters count, so that any encoding and spacing will do. */
  private static boolean hasCtaoNames(InputFile file) throws InvalidFileException {
    try {
      String letters =
          new String(file.peek(HEAD_BYTES), StandardCharsets.ISO_8859_1)
              .toLowerCase(Locale.ROOT)
              .replaceAll("[^a-z]", "");
      return letters.contains("triggertime") && !letters.contains("taiseconds");
    } catch (IOException e) {
      throw file.unreadable(e);
    }
  }

  /** The next trigger, or null at the end. */
  public @Nullable TriggerRow next() throws InvalidFileException {
    CsvRow row = table.next();
    if (row == null) {
      return null;
    }
    return ctao ? ctaoTrigger(row) : trigger(row);
  }

  private TriggerRow ctaoTrigger(CsvRow row) throws InvalidFileException {
    int telescopeId = (int) row.whole("tel_id", 1, 65_535);
    long id = row.whole("trigger_id", 0, Long.MAX_VALUE, -1);
    counters.note("readout_counter", id >= 0);
    int type = (int) row.whole("trigger_type", 0, CTAO_CLASSES.size() - 1, -1);
    return new TriggerRow(
        row.whole("trigger_time_s", 0, MAX_COUNTER) * 1_000_000_000L
            + row.whole("trigger_time_qns", 0, 3_999_999_999L) / 4,
        telescopeId,
        Math.max(0, id) & MAX_COUNTER,
        counter(row, "busy_counter"),
        (int) row.whole("spi", 0, 0xFFFF, spiOfClass(row, type < 0 ? "" : CTAO_CLASSES.get(type))),
        !row.flag("data_available", true),
        row.flag("time_valid", true));
  }

  private TriggerRow trigger(CsvRow row) throws InvalidFileException {
    int telescopeId = (int) row.whole("telescope_id", 1, 65_535);
    return new TriggerRow(
        row.whole("tai_seconds", 0, MAX_COUNTER) * 1_000_000_000L
            + row.whole("nanoseconds", 0, 999_999_999),
        telescopeId,
        counter(row, "readout_counter"),
        counter(row, "busy_counter"),
        row.text("spi").isEmpty()
            ? spiOfClass(row, row.text("trigger_class").toLowerCase(Locale.ROOT))
            : (int) row.whole("spi", 0, 0xFFFF),
        row.flag("busy", false),
        row.flag("time_valid", true));
  }

  private long counter(CsvRow row, String column) throws InvalidFileException {
    long value = row.whole(column, 0, MAX_COUNTER, -1);
    counters.note(column, value >= 0);
    return Math.max(0, value);
  }

  /** The least SPI word of the row's class, since rules read the class from that word. */
  private static int spiOfClass(CsvRow row, String label) throws InvalidFileException {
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
