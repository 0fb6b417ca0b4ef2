package io.ticks.engine.verdict;

import io.ticks.engine.model.IncidentReports;
import io.ticks.engine.model.KeepAllReason;
import io.ticks.engine.model.Policy;
import io.ticks.engine.model.Results;
import io.ticks.engine.period.Period;
import io.ticks.engine.proof.Diagnosis;
import io.ticks.engine.proof.Doubt;
import io.ticks.engine.proof.Findings;
import io.ticks.engine.proof.Groups;
import io.ticks.engine.proof.Objection;
import io.ticks.engine.proof.StampSample;
import io.ticks.engine.proof.Suspects;
import io.ticks.engine.proof.TimingProof;
import io.ticks.engine.proof.TimingProof.Standing;
import io.ticks.engine.state.Fields;
import io.ticks.schemas.Summary;
import io.ticks.schemas.TelescopeSummary;
import io.ticks.schemas.internal.binary.VarintReader;
import io.ticks.schemas.internal.binary.VarintWriter;
import io.ticks.schemas.internal.codec.CameraVerdict;
import java.util.ArrayDeque;
import java.util.BitSet;
import java.util.Deque;
import java.util.List;

/**
 * The last stage of a subarray. It holds each slice's verdicts until showers after it have
 * confirmed the timing, and otherwise tells the cameras to keep all.
 */
public final class VerdictDecider {
  private final TimingProof proof;
  private final Diagnosis diagnosis;
  private final Suspects suspects;
  private final Findings findings;
  private final Policy policy;
  private final boolean needsProof;
  private final Results results;
  private final Deque<UndecidedSlice> undecided = new ArrayDeque<>();
  private long decidedTriggers;
  private long droppedTriggers;

  public VerdictDecider(Period period, Results results, IncidentReports reports) {
    this.results = results;
    policy = period.setup().policy();
    needsProof = SliceDrafter.needsProof(period.setup());
    proof =
        new TimingProof(period.telescopes().size(), period.setup().rule().windowNanos(), policy);
    diagnosis = new Diagnosis(period, reports);
    suspects = diagnosis.suspects;
    findings = new Findings(period.telescopes());
  }

  /** Takes a slice that has just been closed. */
  public void take(SliceDraft draft, long nowMillis) {
    undecided.add(needsProof ? weigh(draft, nowMillis) : draft.slice());
    decide(nowMillis - TimingProof.REACH_MILLIS, nowMillis);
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
        && undecided.element().closedMillis() <= nowMillis - TimingProof.REACH_MILLIS) {
      decide(nowMillis - TimingProof.REACH_MILLIS, nowMillis);
    }
    diagnosis.advanceTo(nowMillis);
  }

  /** Decides all that is left, and ends the faults that last, because the period has ended. */
  public void close(long nowMillis) {
    endRound(nowMillis, true);
    diagnosis.close(nowMillis);
  }

  /** Takes in what the draft shows, and returns its slice with any doubt that follows from that. */
  private UndecidedSlice weigh(SliceDraft draft, long nowMillis) {
    UndecidedSlice slice = draft.slice();
    // What showers said under the wrong pointing would now be blamed on the telescopes.
    if (draft.breaksProof() || diagnosis.isRepointedBy(draft.timeline().pointing())) {
      decide(Long.MAX_VALUE, nowMillis);
      proof.beginAgain();
      diagnosis.repoint(draft.timeline().pointing(), nowMillis);
    }
    if (!draft.breaksProof() && !slice.active().isEmpty()) {
      boolean whole = slice.doubt().isEmpty();
      Objection objection = proof.add(slice.index(), draft.timeline(), slice.active(), whole);
      if (objection != null && whole) {
        suspects.blame(objection.groups(), objection.doubt(), draft.triggering(), nowMillis);
      }
    }
    suspects.blame(Groups.singles(draft.alone()), Doubt.ALONE, draft.triggering(), nowMillis);
    suspects.blame(Groups.singles(draft.astray()), Doubt.CLOCK, draft.triggering(), nowMillis);
    suspects.jumped(draft.jumped());
    diagnosis.sample(
        () -> StampSample.of(slice.index(), draft.timeline(), draft.lagsMillis(), policy),
        nowMillis);
    // Even after it has left, its showers can be put together again as long as the others keep
    // theirs.
    BitSet matching = new BitSet();
    draft.astray().stream().filter(suspects::mayMatch).forEach(matching::set);
    return matching.isEmpty() ? slice : slice.keptBecause(unproven(matching));
  }

  /**
   * Publishes slices in order, up to the first that was closed after a time and may yet be proven.
   */
  private void decide(long overdueMillis, long nowMillis) {
    while (!undecided.isEmpty()) {
      UndecidedSlice slice = undecided.element();
      if (needsProof && slice.doubt().isEmpty()) {
        Standing standing = proof.standing(slice.index(), slice.active());
        if (standing == Standing.PROVEN) {
          suspects.proven(slice.active());
        } else if (standing == Standing.WAITING && slice.closedMillis() > overdueMillis) {
          return;
        } else {
          slice = slice.inDoubt(blame(slice, standing, nowMillis));
        }
      }
      undecided.removeFirst();
      publish(slice);
    }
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

  private String blame(UndecidedSlice slice, Standing standing, long nowMillis) {
    List<BitSet> groups = proof.blamed(slice.index(), slice.active());
    // An objection has been counted as it arose.
    if (standing != Standing.OPPOSED) {
      suspects.blame(groups, Doubt.APART, slice.active(), nowMillis);
    }
    BitSet all = new BitSet();
    groups.forEach(all::or);
    // Only a majority clears a telescope.
    boolean minority = !all.isEmpty() && 2 * all.cardinality() < slice.active().cardinality();
    return unproven(minority || slice.active().isEmpty() ? all : slice.active());
  }

  private String unproven(BitSet places) {
    return KeepAllReason.UNPROVEN.text(findings.name(places));
  }

  /** Fills in what is known to be wrong with a telescope's timing. */
  public void addTo(TelescopeSummary summary, int place) {
    diagnosis.addTo(summary, place);
  }

  public void checkpoint(VarintWriter snapshot) {
    Fields.putList(snapshot, undecided, UndecidedSlice::write);
    proof.checkpoint(snapshot);
    diagnosis.checkpoint(snapshot);
  }

  /** {@code valid} is false if the state is of other telescopes, delays or another window. */
  public void restore(VarintReader snapshot, boolean valid) {
    for (UndecidedSlice slice : Fields.list(snapshot, UndecidedSlice::read)) {
      undecided.add(valid ? slice : slice.inDoubt(KeepAllReason.OTHER_SETTINGS.text()));
    }
    proof.restore(snapshot, valid);
    diagnosis.restore(snapshot, valid);
  }
}
