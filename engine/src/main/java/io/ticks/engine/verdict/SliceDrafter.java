package io.ticks.engine.verdict;

import io.ticks.array.Telescope;
import io.ticks.engine.health.BoardFault;
import io.ticks.engine.health.BoardHealth;
import io.ticks.engine.health.SubarrayHealth;
import io.ticks.engine.model.EngineSetup;
import io.ticks.engine.model.KeepAllReason;
import io.ticks.engine.model.Policy;
import io.ticks.engine.model.Rule;
import io.ticks.engine.period.Period;
import io.ticks.engine.period.Periods;
import io.ticks.engine.search.SliceSearch;
import io.ticks.engine.search.WindowCounts;
import io.ticks.engine.slice.Slice;
import io.ticks.schemas.internal.codec.CameraVerdict;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;

/** Makes the draft of a slice that has just been searched. */
public final class SliceDrafter {
  private final SubarrayHealth health;
  private final Policy policy;
  private final Periods periods;
  private final WindowCounts window;

  private final boolean needsProof;

  public SliceDrafter(SubarrayHealth health, Period period, Periods periods) {
    List<Telescope> telescopes = period.telescopes();
    EngineSetup setup = period.setup();
    this.health = health;
    this.periods = periods;
    policy = setup.policy();
    window = new WindowCounts(telescopes, setup.rule());
    needsProof = needsProof(setup);
  }

  /** Timing may be trusted, or not matter because every trigger is a coincidence. */
  static boolean needsProof(EngineSetup setup) {
    Rule rule = setup.rule();
    return !setup.policy().trustTiming()
        && (rule.minTelescopes() > 1 || !rule.minPerType().isEmpty());
  }

  /** {@code doubt} says why the slice may lack triggers, or is empty. */
  public SliceDraft draft(
      Period period, Slice slice, SliceSearch search, String doubt, long nowMillis) {
    List<BoardHealth> boards = health.boards();
    BitSet active = new BitSet();
    BitSet astray = new BitSet();
    BitSet jumped = new BitSet();
    boolean clocksAreSound = true;
    long[] lagsMillis = new long[boards.size()];

    for (int place = 0; place < boards.size(); place++) {
      BoardHealth board = boards.get(place);
      // This goes by arrival, since a board with a wrong clock has its partners in other slices.
      boolean triggered = board.triggeredSince(slice.firstArrivalMillis - health.graceMillis());
      astray.set(place, triggered && board.isAstray(nowMillis));
      jumped.set(place, board.hasJustJumped(nowMillis));
      clocksAreSound &= board.hasLeft() || !board.inDoubt(nowMillis);
      lagsMillis[place] = health.lagMillis(place);
      active.set(place, !board.hasLeft() && (triggered || slice.pieces[place] != null));
    }
    BitSet alone = needsProof && doubt.isEmpty() ? unableToCoincide(active) : new BitSet();
    List<CameraVerdict> verdicts = new ArrayList<>();
    for (int place = 0; place < boards.size(); place++) {
      Slice.Piece piece = slice.pieces[place];
      if (piece != null && piece.verdictStartNanos != BoardHealth.NONE) {
        BoardHealth board = boards.get(place);
        String own =
            board.hasLeft()
                ? KeepAllReason.HAS_LEFT.text()
                : piece.incomplete
                    ? KeepAllReason.OWN_TRIGGERS.text()
                    : alone.get(place) ? KeepAllReason.TOO_FEW.text() : "";
        VerdictLists.addCut(
            VerdictLists.of(health.telescope(place), slice, place, search, policy, own),
            period,
            periods,
            verdicts);
      }
    }
    // A clock that is off makes slices of its own, far from the members' time.
    boolean ofMembers = active.stream().anyMatch(place -> slice.pieces[place] != null);
    // Lost triggers cast doubt on their own time, but say nothing against the clocks.
    boolean continues = doubt.isEmpty() || (clocksAreSound && BoardFault.MISSING.isNamedBy(doubt));
    BitSet triggering = (BitSet) active.clone();
    triggering.or(astray);
    active.andNot(alone);
    return new SliceDraft(
        new UndecidedSlice(
            slice.index, nowMillis, doubt, ofMembers ? active : new BitSet(), verdicts),
        search.timeline(),
        ofMembers && !continues,
        triggering,
        alone,
        astray,
        jumped,
        lagsMillis);
  }

  private BitSet unableToCoincide(BitSet active) {
    window.clear();
    active.stream().forEach(window::enter);
    boolean enough = window.multiplicity() > 0;
    BitSet unable = new BitSet();
    active.stream().filter(place -> !enough || !window.counts(place)).forEach(unable::set);
    return unable;
  }
}
