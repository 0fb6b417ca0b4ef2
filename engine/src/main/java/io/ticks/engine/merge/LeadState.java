package io.ticks.engine.merge;

/** Where the choice of a board's leading session stands. The names are a stored format. */
enum LeadState {
  /** No session has led yet, so the first that has a segment does. */
  VACANT,
  /** The leading session's next segment follows on, and is taken. */
  FOLLOWING,
  /**
   * Its next segment has a gap or does not hear the board, so the others are asked for that time.
   */
  MENDING,
  /** It has no next segment. Another takes over once it has been waited for. */
  PAUSED,
  /** The merge has waited long enough, so whatever there is gets taken. */
  OVERDUE,
  /** There was nothing, so the merge goes on without the board until a segment can be taken. */
  GONE;

  /** The state after a look at the sessions, which by themselves would give {@code seen}. */
  LeadState after(LeadState seen, boolean chosen) {
    return switch (this) {
      case OVERDUE -> chosen ? OVERDUE : GONE;
      case GONE -> chosen ? seen : GONE;
      case VACANT, FOLLOWING, MENDING, PAUSED -> seen;
    };
  }

  /** A new segment shows that a connector is there, and worth waiting for. */
  LeadState afterSegment() {
    return this == OVERDUE ? PAUSED : this;
  }
}
