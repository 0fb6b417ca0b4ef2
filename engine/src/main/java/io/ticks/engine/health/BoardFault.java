package io.ticks.engine.health;

/** Why a board's triggers cannot be relied on. The codes are a stored format. */
public enum BoardFault {
  MISSING(1, "lost", "lost or unstamped triggers"),
  LATE(2, "late", "late triggers, or a clock that is behind"),
  CLOCK(3, "clock_jump", "a clock that jumped or is ahead"),
  TIME_INVALID(4, "time_invalid", "no valid time"),
  SILENT(5, "silent", "silence");

  final int code;
  public final String incidentKind;
  public final String description;

  BoardFault(int code, String incidentKind, String description) {
    this.code = code;
    this.incidentKind = incidentKind;
    this.description = description;
  }

  /** Whether this is the fault that a keep-all reason gives. */
  public boolean isNamedBy(String reason) {
    return reason.endsWith(description);
  }

  static BoardFault ofCode(long code) {
    for (BoardFault fault : values()) {
      if (fault.code == code) {
        return fault;
      }
    }
    throw new IllegalStateException("the app's state names an unknown fault, " + code);
  }
}
