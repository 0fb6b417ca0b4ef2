package io.ticks.cli.internal.offline;

import io.ticks.array.InvalidFileException;
import io.ticks.array.Telescope;
import io.ticks.array.TelescopeArray;
import io.ticks.array.internal.InputFile;
import java.io.PrintWriter;
import java.net.Inet4Address;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;

/** Reads a triggers CSV for a command, and tells the user what was passed over. */
final class CsvInput {
  private static final int MOST_NAMED = 8;

  private CsvInput() {}

  /**
   * Puts the triggers of the array's telescopes into a sorter.
   *
   * @return the array; if there is none, the file's telescopes with no delays in one subarray
   */
  static TelescopeArray read(
      InputFile file, Optional<TelescopeArray> array, TriggerSorter sorter, PrintWriter err)
      throws InvalidFileException, UnknownHostException {
    BitSet known = new BitSet();
    array.ifPresent(given -> given.telescopes().forEach(telescope -> known.set(telescope.id())));
    BitSet strangers = new BitSet();
    long rows = 0;
    long skipped = 0;
    try (ProgressBar progress = new ProgressBar(file, err, false)) {
      TriggerCsv csv = new TriggerCsv(file, warning -> progress.say("warning: " + warning));
      for (TriggerRow row = csv.next(); row != null; row = csv.next()) {
        progress.update();
        rows++;
        if (array.isPresent() && !known.get(row.telescopeId())) {
          strangers.set(row.telescopeId());
          skipped++;
          continue;
        }
        if (!known.get(row.telescopeId()) && known.cardinality() == TelescopeArray.MAX_TELESCOPES) {
          throw new InvalidFileException(
              file.name(),
              "it has more than " + TelescopeArray.MAX_TELESCOPES + " telescopes",
              "check its telescope_id column, or choose some with --array");
        }
        known.set(row.telescopeId());
        sorter.add(row);
      }
    }
    if (rows == 0) {
      err.println("ticks: warning: " + file.name() + " holds no triggers.");
    } else if (skipped > 0) {
      err.printf(
          "ticks: warning: %s: skipped %s triggers of telescopes that the array file lacks: %s%s%n",
          file.name(),
          skipped,
          strangers.stream()
              .limit(MOST_NAMED)
              .mapToObj(Integer::toString)
              .collect(Collectors.joining(", ")),
          strangers.cardinality() > MOST_NAMED ? " and more." : ".");
    }
    Inet4Address none = (Inet4Address) InetAddress.getByAddress(new byte[4]);
    List<Telescope> found =
        known.stream().mapToObj(id -> new Telescope(id, none, 0, "", "", 0, 0, 0, 0, 1)).toList();
    return array.orElse(new TelescopeArray(found));
  }
}
