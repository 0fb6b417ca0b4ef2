package io.ticks.engine.verdict;

import io.ticks.array.Telescope;
import io.ticks.engine.health.BoardHealth;
import io.ticks.engine.model.Policy;
import io.ticks.engine.model.Results;
import io.ticks.engine.search.SliceSearch;
import io.ticks.engine.slice.Slice;
import java.util.List;

/** Tells each camera what it can safely drop of a searched slice. */
public final class VerdictDecider {
  private final List<BoardHealth> boards;
  private final VerdictWriter verdicts;

  public VerdictDecider(List<BoardHealth> boards, Policy policy, Results results) {
    this.boards = boards;
    verdicts = new VerdictWriter(policy.muonBit(), results);
  }

  /** {@code doubt} says why no camera may drop anything of the slice, or is empty. */
  public void decide(Slice slice, SliceSearch search, String doubt) {
    for (int place = 0; place < boards.size(); place++) {
      Slice.Piece piece = slice.pieces[place];
      if (piece != null && piece.verdictStartNanos != BoardHealth.NONE) {
        BoardHealth board = boards.get(place);
        String why =
            !doubt.isEmpty()
                ? doubt
                : board.hasLeft()
                    ? "it has left its subarray"
                    : piece.incomplete ? "some of its own triggers cannot be judged" : "";
        Telescope telescope = board.telescope();
        verdicts.publish(
            telescope,
            slice,
            piece,
            slice.core(place, telescope.delayNanos()),
            search.members(place),
            why);
      }
    }
  }
}
