package io.ticks.engine.verdict;

import io.ticks.array.Telescope;
import io.ticks.engine.model.EngineSetup;
import io.ticks.engine.model.EngineStore;
import io.ticks.engine.model.IncidentReports;
import io.ticks.engine.model.Results;
import io.ticks.engine.proof.Diagnosis;
import io.ticks.engine.proof.Doubt;
import io.ticks.engine.proof.Finding;
import io.ticks.engine.proof.Proof;
import io.ticks.engine.proof.ProofHistory;
import io.ticks.engine.route.Slicing;
import io.ticks.engine.state.StoredList;
import io.ticks.schemas.internal.binary.VarintReader;
import io.ticks.schemas.internal.binary.VarintWriter;
import java.util.BitSet;
import java.util.List;

/**
 * The last stage of a subarray. It holds each slice's verdicts until showers after it have
 * confirmed the timing, and otherwise tells the cameras to keep all.
 */
final class VerdictDecider {
  static final String OTHER_SETTINGS = "the app's array file or window changed";

  final Diagnosis diagnosis;

  private final List<Telescope> telescopes;
  private final long layout;
  private final boolean needsProof;
  private final Results results;
  private final ProofHistory history;
  private final StoredList<UndecidedSlice> undecided;
  private final VarintWriter avro = new VarintWriter();

  private long evidenceMillis;

  VerdictDecider(
      List<Telescope> telescopes,
      EngineSetup setup,
      long layout,
      EngineStore store,
      Results results,
      IncidentReports reports) {
    this.telescopes = telescopes;
    this.layout = layout;
    this.results = results;
    needsProof = SliceDrafter.needsProof(setup);
    int subarray = telescopes.get(0).subarray();
    long windowNanos = setup.rule().windowNanos();
    long geometryNanos = Slicing.of(setup.array(), setup.rule(), 1).geometryNanos();
    history = new ProofHistory(telescopes.size(), windowNanos, store, subarray);
    diagnosis = new Diagnosis(telescopes, windowNanos, geometryNanos, store, reports);
    undecided =
        new StoredList<>(
            store,
            EngineStore.Kind.UNDECIDED,
            subarray,
            UndecidedSlice::write,
            UndecidedSlice::read);
  }

  /**
   * Takes the slices that all engines closed at one arrival time, in the order of their own time.
   */
  void take(List<SliceDraft> drafts, long nowMillis, boolean last) {
    for (SliceDraft draft : drafts) {
      undecided.add(
          draft.layout() == layout
              ? weigh(draft, nowMillis)
              : draft.slice().inDoubt(OTHER_SETTINGS));
      decide(nowMillis - ProofHistory.REACH_MILLIS, nowMillis);
    }
    if (last) {
      decide(Long.MAX_VALUE, nowMillis);
      diagnosis.examine(nowMillis);
    } else if (!undecided.isEmpty()
        && undecided.first().closedMillis() <= nowMillis - ProofHistory.REACH_MILLIS) {
      decide(nowMillis - ProofHistory.REACH_MILLIS, nowMillis);
    }
    if (undecided.isEmpty() && nowMillis - evidenceMillis >= ProofHistory.REACH_MILLIS) {
      history.clear();
    }
    diagnosis.advanceTo(nowMillis);
  }

  /** Takes in what the draft shows, and returns its slice with any doubt that follows from that. */
  private UndecidedSlice weigh(SliceDraft draft, long nowMillis) {
    if (!needsProof) {
      return draft.slice();
    }
    if (!draft.slice().doubt().isEmpty() && !draft.slice().active().isEmpty()) {
      // Proof does not reach across a slice in doubt: it may hide part of a glitch, or a clock that
      // went back.
      beginAgain(nowMillis);
    }
    if (draft.sample() != null && diagnosis.isRepointedBy(draft.sample())) {
      // What showers said under the wrong pointing would now be blamed on the telescopes.
      beginAgain(nowMillis);
      diagnosis.forgetPointing();
    }
    if (draft.evidence() != null) {
      history.add(draft.evidence());
      evidenceMillis = nowMillis;
    }
    draft.alone().stream().forEach(place -> diagnosis.suspect(only(place), Doubt.ALONE, nowMillis));
    draft.astray().stream()
        .forEach(place -> diagnosis.suspect(only(place), Doubt.CLOCK, nowMillis));
    if (draft.sample() != null) {
      diagnosis.sample(draft.sample(), nowMillis);
    }
    // Even after it has left, its showers can be put together again as long as the others keep
    // theirs.
    BitSet matching = new BitSet();
    draft.astray().stream().filter(diagnosis::mayMatch).forEach(matching::set);
    return matching.isEmpty() ? draft.slice() : draft.slice().keptBecause(unproven(matching));
  }

  /**
   * Publishes slices in order, up to the first that was closed after a time and may yet be proven.
   */
  private void decide(long overdueMillis, long nowMillis) {
    while (!undecided.isEmpty()) {
      UndecidedSlice slice = undecided.first();
      if (needsProof && slice.doubt().isEmpty()) {
        boolean mayWait = slice.closedMillis() > overdueMillis;
        // That is so once for every healthy slice, and to test all pairs then would be in vain.
        if (mayWait && history.isHalfwayFor(slice.index(), slice.active())) {
          return;
        }
        Proof proof = history.prove(slice.index(), slice.active());
        if (proof.holds()) {
          diagnosis.proven(slice.active());
        } else if (mayWait && proof.mayCome()) {
          return;
        } else {
          slice = slice.inDoubt(blame(proof, nowMillis));
        }
      }
      undecided.removeFirst();
      publish(slice);
    }
  }

  private void beginAgain(long nowMillis) {
    decide(Long.MAX_VALUE, nowMillis);
    history.clear();
  }

  private String blame(Proof proof, long nowMillis) {
    BitSet all = new BitSet();
    for (BitSet group : proof.groups()) {
      all.or(group);
      diagnosis.suspect(group, proof.doubt(), nowMillis);
    }
    return unproven(all);
  }

  private String unproven(BitSet places) {
    return "unproven timing of " + Finding.name(telescopes, places);
  }

  private static BitSet only(int place) {
    BitSet one = new BitSet();
    one.set(place);
    return one;
  }

  private void publish(UndecidedSlice slice) {
    slice.verdicts().forEach(verdict -> verdict.publish(slice.doubt(), avro, results));
  }

  void checkpoint(VarintWriter snapshot) {
    undecided.checkpoint(snapshot.put(evidenceMillis));
    history.checkpoint(snapshot);
    diagnosis.checkpoint(snapshot);
  }

  /** {@code valid} is false if the state is of other telescopes, delays or another window. */
  void restore(VarintReader snapshot, boolean valid) {

    evidenceMillis = snapshot.next();
    undecided.restore(snapshot);
    for (int count = valid ? 0 : undecided.size(); count > 0; count--) {
      undecided.add(undecided.removeFirst().inDoubt(OTHER_SETTINGS));
    }
    history.restore(snapshot, valid);
    diagnosis.restore(snapshot, valid);
  }
}
