package io.ticks.engine;

import io.ticks.array.Telescope;
import io.ticks.array.TelescopeArray;
import io.ticks.engine.health.BoardHealth;
import io.ticks.engine.health.SubarrayHealth;
import io.ticks.engine.model.EventIds;
import io.ticks.engine.model.IncidentReports;
import io.ticks.engine.model.Policy;
import io.ticks.engine.model.Rule;
import io.ticks.engine.model.Slicing;
import io.ticks.engine.model.TriggerRows;
import io.ticks.engine.search.Pointings;
import io.ticks.engine.search.SliceSearch;
import io.ticks.engine.search.SummaryCounts;
import io.ticks.engine.slice.OpenSlices;
import io.ticks.engine.slice.Slice;
import io.ticks.schemas.internal.codec.LogSegment;
import java.net.Inet4Address;
import java.net.InetAddress;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;

/** Made-up telescopes and triggers for the tests of the stages. */
public final class Fixtures {
  public static final long CORE = Slicing.CORE_NANOS;

  /** A slice in 2025. */
  public static final long SLICE = 70_000_000_000L;

  public static final int PHYSICS = 0b10;

  private Fixtures() {}

  /** Telescopes side by side with ids from 1, one for each type given. */
  public static List<Telescope> telescopes(String... types) {
    return IntStream.range(0, types.length)
        .mapToObj(
            i ->
                Telescope.of(i + 1, (Inet4Address) InetAddress.getLoopbackAddress(), 55_001 + i)
                    .withName("", types[i]))
        .toList();
  }

  public static List<Telescope> telescopes(int count) {
    return telescopes(Collections.nCopies(count, "").toArray(String[]::new));
  }

  public static SubarrayHealth health(List<Telescope> telescopes, IncidentReports reports) {
    return new SubarrayHealth(
        telescopes,
        telescopes.stream().map(t -> new BoardHealth()).toList(),
        Policy.DEFAULT,
        reports);
  }

  public static Slicing slicing(List<Telescope> telescopes, Rule rule) {
    return Slicing.of(new TelescopeArray(telescopes), rule);
  }

  /** Physics triggers at these stamps, counted from 1. */
  public static TriggerRows rows(long... stampsNanos) {
    TriggerRows rows = new TriggerRows(stampsNanos.length);
    for (long stamp : stampsNanos) {
      rows.add(
          stamp, TriggerRows.counters(rows.size() + 1, 0), TriggerRows.info(PHYSICS, false, true));
    }
    return rows;
  }

  /** A slice with each telescope's triggers, given in rising nanoseconds from its core's start. */
  public static Slice slice(
      List<Telescope> telescopes, Rule rule, long index, long[]... offsetsNanos) {
    OpenSlices open = new OpenSlices(telescopes, slicing(telescopes, rule));
    for (int place = 0; place < offsetsNanos.length; place++) {
      TriggerRows rows =
          rows(Arrays.stream(offsetsNanos[place]).map(nanos -> index * CORE + nanos).toArray());
      open.place(
          place, rows, 0, rows.size(), new OpenSlices.Arrival(1, false, false, start -> start));
    }
    return open.remove(slice -> slice.index == index).get(0);
  }

  /** Searches a slice, and drops its coincidences. */
  public static SliceSearch search(List<Telescope> telescopes, Rule rule, Slice slice) {
    SliceSearch search =
        new SliceSearch(
            telescopes,
            rule,
            slicing(telescopes, rule),
            new SummaryCounts(telescopes, rule, Policy.DEFAULT),
            EventIds.OUTSIDE,
            1,
            found -> {});
    search.search(
        slice, new Pointings(telescopes, null, null, new IncidentReports(incident -> {})));
    return search;
  }

  /** A sound segment, which arrived at this time and holds these triggers. */
  public static LogSegment segment(long arrivalMillis, TriggerRows rows) {
    return segment(arrivalMillis, rows, 0);
  }

  public static LogSegment segment(long arrivalMillis, TriggerRows rows, long passedTaiMillis) {
    int size = rows.size();
    return new LogSegment(
        1,
        size,
        size,
        arrivalMillis,
        arrivalMillis,
        size == 0 ? 0 : rows.stampNanos(0),
        size == 0 ? 0 : rows.stampNanos(size - 1),
        false,
        false,
        false,
        false,
        LogSegment.UNCOUNTED,
        passedTaiMillis,
        true,
        new byte[0]);
  }
}
