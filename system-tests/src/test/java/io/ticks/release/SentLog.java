package io.ticks.release;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** Every trigger that the boards have sent, from which the truth is reckoned. */
final class SentLog {
  /** One trigger. Its corrected time is the one that the sender meant, not the app's reckoning. */
  record Entry(int telescopeId, long readoutCounter, long stampNanos, long correctedNanos) {}

  private static final String HEADER = "telescope_id,readout_counter,stamp_ns,corrected_ns";

  private SentLog() {}

  static List<Entry> read(Path file) throws IOException {
    return Files.readAllLines(file).stream()
        .skip(1)
        .map(line -> line.split(","))
        .map(
            cells ->
                new Entry(
                    Integer.parseInt(cells[0]),
                    Long.parseLong(cells[1]),
                    Long.parseLong(cells[2]),
                    Long.parseLong(cells[3])))
        .toList();
  }

  static void write(Path file, List<Entry> entries) throws IOException {
    List<String> lines = new ArrayList<>(List.of(HEADER));
    for (Entry e : entries) {
      lines.add(
          e.telescopeId + "," + e.readoutCounter + "," + e.stampNanos + "," + e.correctedNanos);
    }
    Files.write(file, lines);
  }
}
