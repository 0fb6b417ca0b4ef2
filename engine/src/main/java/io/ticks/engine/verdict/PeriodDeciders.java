package io.ticks.engine.verdict;

import io.ticks.engine.model.EngineStore;
import io.ticks.engine.model.IncidentReports;
import io.ticks.engine.model.Results;
import io.ticks.engine.period.Period;
import io.ticks.engine.period.PeriodKey;
import io.ticks.engine.period.PeriodStore;
import io.ticks.engine.period.Periods;
import io.ticks.engine.proof.Finding;
import io.ticks.schemas.internal.binary.VarintReader;
import io.ticks.schemas.internal.binary.VarintWriter;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A decider for each period that has drafts and has not ended. So each period is proven anew. */
final class PeriodDeciders {
  private record Open(VerdictDecider decider, long layout, PeriodStore store) {}

  private final int home;
  private final Periods periods;
  private final EngineStore store;
  private final Results results;
  private final IncidentReports reports;
  private final NavigableMap<PeriodKey, Open> open = new TreeMap<>();
  private final VarintWriter bytes = new VarintWriter();

  PeriodDeciders(
      int home, Periods periods, EngineStore store, Results results, IncidentReports reports) {
    this.home = home;
    this.periods = periods;
    this.store = store;
    this.results = results;
    this.reports = reports;
  }

  /** Takes what all engines closed at one arrival time, with each period's slices in order. */
  void take(List<PeriodDraft> round, long nowMillis, boolean last) {
    for (PeriodDraft each : round) {
      if (each.draft() != null && !open.containsKey(each.period()) && open(each.period()) == null) {
        publish(each.draft().slice().inDoubt(VerdictDecider.OTHER_SETTINGS));
      }
    }
    for (Iterator<Map.Entry<PeriodKey, Open>> all = open.entrySet().iterator(); all.hasNext(); ) {
      Map.Entry<PeriodKey, Open> next = all.next();
      List<SliceDraft> drafts = new ArrayList<>();
      boolean ended = false;
      for (PeriodDraft each : round) {
        if (each.period().equals(next.getKey())) {
          ended |= each.draft() == null;
          Optional.ofNullable(each.draft()).ifPresent(drafts::add);
        }
      }
      next.getValue().decider().take(drafts, nowMillis, last || ended);
      if (ended) {
        next.getValue().store().clear();
        all.remove();
      }
    }
  }

  private @Nullable Open open(PeriodKey key) {
    Period period = periods.of(key);
    if (period == null) {
      return null;
    }
    PeriodStore own = storeOf(key);
    IncidentReports told =
        key.obsId() == 0
            ? reports
            : reports.ending(
                " Observation "
                    + key.obsId()
                    + " has delays, a window and a target of its own; to change them, start another.");
    Open opened =
        new Open(
            new VerdictDecider(
                period.telescopes(), period.setup(), period.layout(), own, results, told),
            period.layout(),
            own);
    open.put(key, opened);
    return opened;
  }

  private PeriodStore storeOf(PeriodKey key) {
    return new PeriodStore(store, EngineStore.Kind.PERIOD_VERDICTS, home, key);
  }

  /** Publishes a slice that needs no decision, since it is in doubt. */
  void publish(UndecidedSlice slice) {
    slice.verdicts().forEach(verdict -> verdict.publish(slice.doubt(), bytes, results));
  }

  @Nullable Finding finding(Period period, long layout, int place) {
    Open found = open.get(period.key());
    return found == null || found.layout() != layout
        ? null
        : found.decider().diagnosis.finding(place);
  }

  void checkpoint(VarintWriter snapshot) {
    snapshot.put(open.size());
    open.forEach(
        (key, each) -> {
          each.decider().checkpoint(bytes.clear().put(each.layout()));
          key.write(snapshot).putBytes(bytes);
        });
  }

  /** {@code later} takes work that writes to the store. */
  void restore(VarintReader snapshot, Consumer<Runnable> later) {
    for (int count = snapshot.nextInt(); count > 0; count--) {
      PeriodKey key = PeriodKey.read(snapshot);
      VarintReader section = new VarintReader(snapshot.nextBytes());
      Open opened = open(key);
      if (opened == null) {
        later.accept(storeOf(key)::clear);
      } else {
        opened.decider().restore(section, section.next() == opened.layout());
      }
    }
  }
}
