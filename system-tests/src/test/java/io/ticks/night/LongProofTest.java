package io.ticks.night;

import static io.ticks.engine.model.Slicing.CORE_NANOS;
import static org.assertj.core.api.Assertions.assertThat;

import io.ticks.array.InvalidFileException;
import io.ticks.array.Telescope;
import io.ticks.array.TelescopeArray;
import io.ticks.engine.model.EventIds;
import io.ticks.engine.model.IncidentReports;
import io.ticks.engine.model.Policy;
import io.ticks.engine.model.Rule;
import io.ticks.engine.model.Slicing;
import io.ticks.engine.model.TriggerRows;
import io.ticks.engine.proof.Doubt;
import io.ticks.engine.proof.Objection;
import io.ticks.engine.proof.TimingProof;
import io.ticks.engine.proof.TimingProof.Standing;
import io.ticks.engine.search.Pointings;
import io.ticks.engine.search.SliceSearch;
import io.ticks.engine.search.SummaryCounts;
import io.ticks.engine.slice.OpenSlices;
import io.ticks.simulator.Simulation;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Proof alone under the true sky, which is fast enough for an hour: {@code -Dticks.seconds=3600}.
 * An incident takes an alarm, or over a second with no proof.
 */
class LongProofTest {
  private static final int SLICES_A_SECOND = 40;

  @ParameterizedTest
  @ValueSource(strings = {"north", "south"})
  void aHealthyArrayGivesNoCauseForAnIncident(String site) throws InvalidFileException {
    TelescopeArray array = TrueSkyTest.layout(site);
    List<Telescope> telescopes = array.telescopes();
    Slicing slicing = Slicing.of(array, Rule.DEFAULT);
    SummaryCounts counts = new SummaryCounts(telescopes, Rule.DEFAULT, Policy.DEFAULT);
    SliceSearch search =
        new SliceSearch(
            telescopes, Rule.DEFAULT, slicing, counts, EventIds.OUTSIDE, 1, found -> {});
    Pointings none = new Pointings(telescopes, null, null, new IncidentReports(incident -> {}));
    OpenSlices open = new OpenSlices(telescopes, slicing);
    TimingProof proof =
        new TimingProof(telescopes.size(), Rule.DEFAULT.windowNanos(), Policy.DEFAULT);
    BitSet all = new BitSet();
    all.set(0, telescopes.size());
    TriggerRows[] rows = new TriggerRows[telescopes.size()];
    Simulation sky = new Simulation(TrueSkyTest.atCtaoRates(array), (board, at, data, size) -> {});
    sky.onTrigger(
        t ->
            rows[t.telescopeId() - 1].add(
                t.taiNanos(), 0, TriggerRows.info(t.spi(), t.busy(), true)));

    long first = sky.startNanos() / CORE_NANOS;
    int slices = SLICES_A_SECOND * Integer.getInteger("ticks.seconds", 10);
    int kept = 0;
    int keptRunning = 0;
    for (long index = first; index < first + slices; index++) {
      Arrays.setAll(rows, place -> new TriggerRows(256));
      sky.advanceTo((index + 1) * CORE_NANOS - 1);
      for (int place = 0; place < rows.length; place++) {
        open.place(
            place,
            rows[place],
            0,
            rows[place].size(),
            new OpenSlices.Arrival(1, false, false, start -> start));
      }
      long whole = index;
      search.search(
          open.remove(slice -> slice.index <= whole).stream()
              .filter(slice -> slice.index == whole)
              .findAny()
              .orElseThrow(),
          none);
      Objection objection = proof.add(index, search.timeline(), all, true);
      assertThat(objection == null ? Doubt.APART : objection.doubt()).isEqualTo(Doubt.APART);
      // Each slice but the first second's is looked at half a second later.
      boolean proven = index - first < 60 || proof.standing(index - 20, all) == Standing.PROVEN;
      kept += proven ? 0 : 1;
      keptRunning = proven ? 0 : keptRunning + 1;
      assertThat(keptRunning).isLessThan(SLICES_A_SECOND / 2);
    }
    System.out.printf("%s: %d of %d slices were not proven within 0.5 s%n", site, kept, slices);
    assertThat(kept).isLessThan(slices / 50);
  }
}
