package io.ticks.engine.model;

/** Why a camera must keep all of a stretch. Programs may match the words, so they do not change. */
public enum KeepAllReason {
  /** Its subjects are a telescope and its fault. */
  BOARD_FAULT("telescope %s: %s"),
  UNKNOWN_TELESCOPE("telescope %s: not in the app's array file"),
  OUTAGE("no connector was listening"),
  UNPROVEN("unproven timing of %s"),
  HAS_LEFT("it has left its subarray"),
  OWN_TRIGGERS("some of its own triggers cannot be judged"),
  TOO_FEW("too few telescopes for a coincidence"),
  LEFT_OUT("its subarray's observation leaves it out"),
  OBSERVATION_EDGE("an observation starts or ends"),
  CAME_LATE("triggers came after their time was decided"),
  CHANGED("its coincidences changed after they were published"),
  OTHER_SETTINGS("the app's array file or window changed"),
  REBUILT("its coincidences were published before an upgrade"),
  NO_GAP("no gap longer than the window"),
  TOO_MANY("too many triggers to list"),
  DECIDED_EARLY("decided early to save memory");

  private final String words;

  KeepAllReason(String words) {
    this.words = words;
  }

  /** The {@code keep_all_reason} of a verdict. */
  public String text(Object... subjects) {
    return subjects.length == 0 ? words : words.formatted(subjects);
  }
}
