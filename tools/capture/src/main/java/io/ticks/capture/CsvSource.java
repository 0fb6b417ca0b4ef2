package io.ticks.capture;

import io.ticks.array.InputFile;
import io.ticks.array.InvalidFileException;
import io.ticks.array.Telescope;
import io.ticks.array.TelescopeArray;
import io.ticks.capture.csv.CounterUse;
import io.ticks.capture.csv.TriggerCsv;
import io.ticks.capture.csv.TriggerRow;
import io.ticks.engine.OfflineResults;
import io.ticks.engine.SortedSearch;
import io.ticks.engine.model.OfflineTrigger;
import io.ticks.engine.model.Policy;
import io.ticks.engine.model.Rule;
import io.ticks.schemas.Coincidence;
import io.ticks.sorting.DiskSorter;
import java.net.Inet4Address;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.stream.Collectors;

/** The triggers of CSV files, sorted by their stamps. */
final class CsvSource implements TriggerSource {
  private static final int MOST_NAMED = 8;

  private final Optional<TelescopeArray> array;
  private final ReadListener listener;
  private final DiskSorter<TriggerRow> sorter =
      new DiskSorter<>(TriggerRow.FORMAT, Path.of(System.getProperty("java.io.tmpdir")));
  private final BitSet known = new BitSet();
  private final CounterUse counters = new CounterUse();
  private final IncidentTotals incidents = new IncidentTotals();

  private CsvSource(Optional<TelescopeArray> array, ReadListener listener) {
    this.array = array;
    this.listener = listener;
    array.ifPresent(given -> given.telescopes().forEach(telescope -> known.set(telescope.id())));
  }

  /**
   * Reads the whole files. With no array, their telescopes have no delays and form one subarray.
   */
  static CsvSource read(
      List<GivenFile> files, Optional<TelescopeArray> array, ReadListener listener)
      throws InvalidFileException {
    CsvSource source = new CsvSource(array, listener);
    try {
      for (GivenFile given : files) {
        try (InputFile file = given.open()) {
          source.add(file);
        }
      }
      return source;
    } catch (InvalidFileException | RuntimeException e) {
      source.close();
      throw e;
    }
  }

  @Override
  public Set<String> absentCounters() {
    return Set.copyOf(counters.absent());
  }

  @Override
  public OfflineResults search(Rule rule, Policy policy, Consumer<Coincidence> found) {
    if (!counters.absent().isEmpty()) {
      listener.say(
          "absent from the triggers, and so from the coincidences: "
              + String.join(", ", counters.absent())
              + ".");
    }
    for (String column : counters.incomplete()) {
      listener.say(
          "warning: some triggers have no " + column + "; a 0 there may mean that it is absent.");
    }
    OfflineResults results = new OfflineResults(found, incidents);
    BoundedSearch search =
        new BoundedSearch(new SortedSearch(array.orElseGet(this::found), rule, results));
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

  private void add(InputFile file) throws InvalidFileException {
    BitSet strangers = new BitSet();
    long rows = 0;
    long skipped = 0;
    try {
      TriggerCsv csv =
          new TriggerCsv(file, counters, warning -> listener.say("warning: " + warning));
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
  }

  private TelescopeArray found() {
    Inet4Address none = (Inet4Address) new InetSocketAddress("0.0.0.0", 0).getAddress();
    List<Telescope> found = known.stream().mapToObj(id -> Telescope.of(id, none, 0)).toList();
    return new TelescopeArray(found);
  }
}
