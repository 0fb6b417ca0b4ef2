package io.ticks.intake.state;

import static io.ticks.intake.state.BoardEvent.LOCKED;
import static io.ticks.intake.state.BoardEvent.NOT_RUNNING;
import static io.ticks.intake.state.BoardEvent.NO_LOCK;
import static io.ticks.intake.state.BoardEvent.OTHERS_HEARD;
import static io.ticks.intake.state.BoardEvent.QUIET_SECOND;

import java.util.List;
import java.util.Set;

/** What a receiver knows of a board. docs/architecture.md draws the transitions. */
enum BoardState {
  /** Nothing has come from it in this session, and nothing is overdue. */
  UNHEARD("silent"),
  /** It sends heartbeats, and takes no triggers. */
  STANDBY("standby"),
  /** It takes triggers, and is locked to White Rabbit time. */
  RUNNING("running"),
  /** It takes triggers, but their stamps mean nothing. */
  UNLOCKED("running"),
  /** It should have been heard, and has not been. */
  SILENT("silent");

  record Transition(Set<BoardState> from, BoardEvent event, BoardState to) {}

  /** An event that is not listed for a state leaves it as it is. */
  static final List<Transition> TRANSITIONS =
      List.of(
          new Transition(Set.of(UNHEARD, RUNNING, UNLOCKED, SILENT), NOT_RUNNING, STANDBY),
          new Transition(Set.of(UNHEARD, STANDBY, UNLOCKED, SILENT), LOCKED, RUNNING),
          new Transition(Set.of(UNHEARD, STANDBY, RUNNING, SILENT), NO_LOCK, UNLOCKED),
          new Transition(Set.of(STANDBY, RUNNING, UNLOCKED), QUIET_SECOND, SILENT),
          new Transition(Set.of(UNHEARD), OTHERS_HEARD, SILENT));

  private final String label;

  BoardState(String label) {
    this.label = label;
  }

  BoardState after(BoardEvent event) {
    // By index, since this runs for each datagram.
    for (int i = 0; i < TRANSITIONS.size(); i++) {
      Transition transition = TRANSITIONS.get(i);
      if (transition.event() == event && transition.from().contains(this)) {
        return transition.to();
      }
    }
    return this;
  }

  /** The {@code state} of a status record. */
  String label() {
    return label;
  }
}
