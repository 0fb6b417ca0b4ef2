package io.ticks.gateway.history;

/** When the rows of a queue came. Rows that come together share one note. */
public final class ArrivalTimes {
  private static final int FIRST_ROW = 0;
  private static final int MILLIS = 1;

  private final LongRows notes = new LongRows(2);
  private long latestMillis = Long.MIN_VALUE;

  /** Notes the queue's newest row. A time before the latest counts as the latest. */
  public void add(long row, long nowMillis) {
    if (nowMillis > latestMillis) {
      long note = notes.addLast();
      notes.set(note, FIRST_ROW, row);
      notes.set(note, MILLIS, nowMillis);
      latestMillis = nowMillis;
    }
  }

  public long millis(long row) {
    return notes.get(noteOf(row), MILLIS);
  }

  /** The first row that came at or after a time, among those from {@code first} to {@code end}. */
  public long firstSince(long millis, long first, long end) {
    long note = notes.firstAbove(MILLIS, millis - 1, notes.first(), notes.end());
    if (note == notes.end()) {
      return end;
    }
    return note == notes.first() ? first : Math.max(first, notes.get(note, FIRST_ROW));
  }

  public void removeBefore(long row) {
    notes.removeBefore(noteOf(row));
  }

  private long noteOf(long row) {
    return Math.max(
        notes.first(), notes.firstAbove(FIRST_ROW, row, notes.first(), notes.end()) - 1);
  }
}
