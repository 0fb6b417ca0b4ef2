package io.ticks.capture;

import io.ticks.array.InvalidFileException;
import io.ticks.array.Telescope;
import io.ticks.array.TelescopeArray;
import io.ticks.array.internal.InputFile;
import io.ticks.capture.csv.TriggerCsv;
import io.ticks.capture.csv.TriggerRow;
import io.ticks.capture.csv.TriggerSorter;
import io.ticks.engine.OfflineResults;
import io.ticks.engine.SortedSearch;
import io.ticks.engine.model.OfflineTrigger;
import io.ticks.engine.model.Policy;
import io.ticks.engine.model.Rule;
import io.ticks.schemas.Coincidence;
import java.net.Inet4Address;
import java.net.InetSocketAddress;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.stream.Collectors;

/** The triggers of a CSV file, sorted by their stamps. */
final class CsvSource implements TriggerSource {
  private static final int MOST_NAMED = 8;

  private final TriggerSorter sorter;
  private final TelescopeArray telescopes;
  private final ReadListener listener;
  private final IncidentTotals incidents = new IncidentTotals();

  private CsvSource(TriggerSorter sorter, TelescopeArray telescopes, ReadListener listener) {
    this.sorter = sorter;
    this.telescopes = telescopes;
    this.listener = listener;
  }

  /** Reads the whole file. With no array, its telescopes have no delays and form one subarray. */
  static CsvSource read(InputFile file, Optional<TelescopeArray> array, ReadListener listener)
      throws InvalidFileException {
    TriggerSorter sorter = new TriggerSorter();
    try {
      return new CsvSource(sorter, fill(sorter, file, array, listener), listener);
    } catch (InvalidFileException | RuntimeException e) {
      sorter.close();
      throw e;
    }
  }

  @Override
  public OfflineResults search(Rule rule, Policy policy, Consumer<Coincidence> found) {
    OfflineResults results = new OfflineResults(found, incidents);
    SortedSearch search = new SortedSearch(telescopes, rule, results);
    sorter.drain(
        row ->
            search.add(
                row.telescopeId(),
                new OfflineTrigger(
                    row.taiNanos(),
                    row.timeValid(),
                    row.busy(),
                    row.readoutCounter(),
                    row.busyCounter(),
                    row.spi())));
    search.finish();
    return results;
  }

  @Override
  public void stamps(StampSink sink, BooleanSupplier wanted) {
    sorter.drain(row -> sink.add(row.telescopeId(), row.taiNanos(), row.timeValid(), row.spi()));
  }

  @Override
  public void report() {
    incidents.report(listener);
  }

  @Override
  public void close() {
    sorter.close();
  }

  private static TelescopeArray fill(
      TriggerSorter sorter, InputFile file, Optional<TelescopeArray> array, ReadListener listener)
      throws InvalidFileException {
    BitSet known = new BitSet();
    array.ifPresent(given -> given.telescopes().forEach(telescope -> known.set(telescope.id())));
    BitSet strangers = new BitSet();
    long rows = 0;
    long skipped = 0;
    try {
      TriggerCsv csv = new TriggerCsv(file, warning -> listener.say("warning: " + warning));
      for (TriggerRow row = csv.next(); row != null; row = csv.next()) {
        listener.progress(file.fractionRead());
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
    } finally {
      listener.passEnded();
    }
    if (rows == 0) {
      listener.say(" warning: " + file.name() + " holds no triggers.");
    } else if (skipped > 0) {
      listener.say(
          " warning: %s: skipped %s triggers of telescopes that the array file lacks: %s%s"
              .formatted(
                  file.name(),
                  skipped,
                  strangers.stream()
                      .limit(MOST_NAMED)
                      .mapToObj(Integer::toString)
                      .collect(Collectors.joining(", ")),
                  strangers.cardinality() > MOST_NAMED ? " and more." : "."));
    }
    Inet4Address none = (Inet4Address) new InetSocketAddress("0.0.0.0", 0).getAddress();
    List<Telescope> found =
        known.stream().mapToObj(id -> new Telescope(id, none, 0, "", "", 0, 0, 0, 0, 1)).toList();
    return array.orElse(new TelescopeArray(found));
  }
}
