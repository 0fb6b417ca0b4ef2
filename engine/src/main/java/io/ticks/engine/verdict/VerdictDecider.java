package io.ticks.engine.verdict;

import io.ticks.array.Telescope;
import io.ticks.engine.model.EngineSetup;
import io.ticks.engine.model.IncidentReports;
import io.ticks.engine.model.KeepAllReason;
import io.ticks.engine.model.Results;
import io.ticks.engine.period.Period;
import io.ticks.engine.proof.Diagnosis;
import io.ticks.engine.proof.Doubt;
import io.ticks.engine.proof.Finding;
import io.ticks.engine.proof.Proof;
import io.ticks.engine.proof.ProofHistory;
import io.ticks.engine.state.Fields;
import io.ticks.schemas.Summary;
import io.ticks.schemas.internal.binary.VarintReader;
import io.ticks.schemas.internal.binary.VarintWriter;
import io.ticks.schemas.internal.codec.CameraVerdict;
import java.util.ArrayDeque;
import java.util.BitSet;
import java.util.Deque;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The last stage of a subarray. It holds each slice's verdicts until showers after it have
 * confirmed the timing, and otherwise tells the cameras to keep all.
 */
public final class VerdictDecider {

  private final Diagnosis diagnosis;

  private final List<Telescope> telescopes;

  private final boolean needsProof;
  private final Results results;
  private final ProofHistory history;
  private final Deque<UndecidedSlice> undecided = new ArrayDeque<>();

  private long evidenceMillis;
  private long decidedTriggers;
  private long droppedTriggers;

  public VerdictDecider(Period period, Results results, IncidentReports reports) {
    telescopes = period.telescopes();
    EngineSetup setup = period.setup();
    long obsId = period.key().obsId();
    IncidentReports told =
        obsId == 0
            ? reports
            : reports.ending(
                " Observation "
                    + obsId
                    + " has delays, a window and a target of its own; to change them, start another.");
    this.results = results;
    needsProof = SliceDrafter.needsProof(setup);

    long windowNanos = setup.rule().windowNanos();
    long geometryNanos = period.slicing().geometryNanos();
    history = new ProofHistory(telescopes.size(), windowNanos);
    diagnosis = new Diagnosis(telescopes, windowNanos, geometryNanos, told);
  }

  /** Takes a slice that has just been closed. */
  public void take(SliceDraft draft, long nowMillis) {
    undecided.add(weigh(draft, nowMillis));
    decide(nowMillis - ProofHistory.REACH_MILLIS, nowMillis);
  }

  /**
   * Says that all slices of this arrival time have been given, and with {@code last} that no more
   * are expected.
   */
  public void endRound(long nowMillis, boolean last) {
    if (last) {
      decide(Long.MAX_VALUE, nowMillis);
      diagnosis.examine(nowMillis);
    } else if (!undecided.isEmpty()
        && undecided.element().closedMillis() <= nowMillis - ProofHistory.REACH_MILLIS) {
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
      UndecidedSlice slice = undecided.element();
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
    return KeepAllReason.UNPROVEN.text(Finding.name(telescopes, places));
  }

  private static BitSet only(int place) {
    BitSet one = new BitSet();
    one.set(place);
    return one;
  }

  private void publish(UndecidedSlice slice) {
    if (!slice.verdicts().isEmpty()) {
      List<CameraVerdict> verdicts = slice.decided();
      for (CameraVerdict verdict : verdicts) {
        decidedTriggers += verdict.readoutCount();
        droppedTriggers += verdict.keepAll() ? 0 : verdict.readoutCount() - verdict.kept().size();
      }
      results.verdicts(verdicts);
    }
  }

  /** Gives a summary the counts since the last one. Like its others, they are not checkpointed. */
  public void moveCountsTo(Summary summary) {
    summary.setDecidedTriggers(decidedTriggers);
    summary.setDroppedTriggers(droppedTriggers);
    decidedTriggers = 0;
    droppedTriggers = 0;
  }

  /** What is wrong with a telescope's timing, if anything is known. */
  public @Nullable Finding finding(int place) {
    return diagnosis.finding(place);
  }

  public void checkpoint(VarintWriter snapshot) {
    Fields.putList(snapshot.put(evidenceMillis), undecided, UndecidedSlice::write);
    history.checkpoint(snapshot);
    diagnosis.checkpoint(snapshot);
  }

  /** {@code valid} is false if the state is of other telescopes, delays or another window. */
  public void restore(VarintReader snapshot, boolean valid) {

    evidenceMillis = snapshot.next();
    for (UndecidedSlice slice : Fields.list(snapshot, UndecidedSlice::read)) {
      undecided.add(valid ? slice : slice.inDoubt(KeepAllReason.OTHER_SETTINGS.text()));
    }
    history.restore(snapshot, valid);
    diagnosis.restore(snapshot, valid);
  }
}
