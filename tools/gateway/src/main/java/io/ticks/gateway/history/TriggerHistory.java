package io.ticks.gateway.history;

/**
 * One board's recent read-out triggers, each once, in the order in which its camera took them.
 *
 * <p>A trigger that the counter shows to be missing has a row too, which it fills if it comes late.
 * So within a <i>run</i> of rows the counter rises by one, and the stamp does not fall. A reset, a
 * glitch or a clock that goes back begins a new run.
 */
public final class TriggerHistory {
  /** No row, and no time. */
  public static final long NONE = Long.MIN_VALUE;

  /** A missing trigger has the stamp of the next that is known. */
  private static final int STAMP = 0;

  /** The counter, with the SPI word and the flags above it. */
  private static final int DETAILS = 1;

  private static final long MISSING = 1L << 48;
  private static final long AFTER_UNKNOWN = 1L << 49;

  /** A counter that rises faster than this has not counted triggers. */
  private static final long MIN_SPACING_NANOS = 250;

  /** A clock that scrambles its stamps makes a run of each, and must not make searches slow. */
  private static final int SEARCHED_RUNS = 64;

  /** If the newest run has stood still for this long, the board itself has gone back. */
  private static final long RUN_ENDED_MILLIS = 1000;

  final HistoryStart start;

  private final LongRows rows = new LongRows(2);
  private final LongRows runStarts = new LongRows(1);
  private final ArrivalTimes arrivals = new ArrivalTimes();
  private final ArrivalTimes logTimes = new ArrivalTimes();
  private final int maxRows;
  private long logMillis;

  private long lastStampNanos = NONE;
  private int lastCounter;
  private long lastMillis;
  private boolean hasRemoved;
  private long stepBackRow = NONE;
  private long omittedMillis = NONE;
  private long evictedMillis = NONE;

  public TriggerHistory(int maxRows, long memoryMillis) {
    start = new HistoryStart(memoryMillis);
    this.maxRows = maxRows;
  }

  /** The triggers that follow were received by this time, and are in the log no earlier. */
  void logged(long millis) {
    logMillis = millis;
  }

  /** Takes a trigger, unless it is here already. */
  public void add(long stampNanos, int counter, int spi, long nowMillis) {
    long details = (spi & 0xFFFFL) << 32 | Integer.toUnsignedLong(counter);
    int step = counter - lastCounter;
    if (lastStampNanos == NONE) {
      runStarts.set(runStarts.addLast(), 0, NONE);
      append(stampNanos, details, nowMillis);
    } else if (step == 1 && stampNanos > lastStampNanos) {
      append(stampNanos, details, nowMillis);
    } else if (!placeEarlier(stampNanos, details) && !placeFirst(stampNanos, details)) {
      addAfterBreak(stampNanos, details, step, nowMillis);
    }
  }

  private void addAfterBreak(long stampNanos, long details, int step, long nowMillis) {
    if (canFollow(step, stampNanos - lastStampNanos)) {
      for (int i = 1; i < step; i++) {
        append(stampNanos, MISSING | Integer.toUnsignedLong(lastCounter + 1), nowMillis);
      }
      append(stampNanos, details, nowMillis);
    } else if (step > 0
        || stampNanos > lastStampNanos
        || nowMillis - lastMillis > RUN_ENDED_MILLIS) {
      stepBackRow = end();
      runStarts.set(runStarts.addLast(), 0, end());
      append(stampNanos, step == 1 ? details : details | AFTER_UNKNOWN, nowMillis);
    } else if (!hasRemoved || (rows.size() > 0 && stampNanos > stampNanos(first()))) {
      // It is late and has no place, yet not so old that its camera has given it up.
      omittedMillis = nowMillis;
    }
  }

  private boolean canFollow(int step, long nanos) {
    return step > 0 && step <= maxRows / 2 && nanos > (step - 1) * MIN_SPACING_NANOS;
  }

  private void append(long stampNanos, long details, long nowMillis) {
    if (rows.size() >= maxRows) {
      long keptFrom = first() + Math.max(1, maxRows / 16);
      evictedMillis = arrivalMillis(keptFrom - 1);
      removeBefore(keptFrom);
    }
    long row = rows.addLast();
    set(row, stampNanos, details);
    arrivals.add(row, nowMillis);
    if ((details & (MISSING | AFTER_UNKNOWN)) == 0) {
      logTimes.add(row, logMillis);
    }
    lastStampNanos = stampNanos;
    lastCounter = (int) details;
    lastMillis = nowMillis;
    stepBackRow = lastCounter == 0 ? row : stepBackRow;
  }

  /** Says whether the trigger belongs before the newest one, and is there now. */
  private boolean placeEarlier(long stampNanos, long details) {
    for (long run = runStarts.end() - 1; run >= oldestSearchedRun(); run--) {
      long from = runStart(run);
      long to = runStart(run + 1);
      long row = from + ((int) details - counter(from));
      if (row >= from
          && row < to
          && (isMissing(row)
              ? fill(row, from, stampNanos, details)
              : stampNanos(row) == stampNanos)) {
        return true;
      }
    }
    return false;
  }

  /** At the start, a receiver that lags brings triggers that are older than the first. */
  private boolean placeFirst(long stampNanos, long details) {
    int step = counter(first()) - (int) details;
    if (hasRemoved
        || !canFollow(step, stampNanos(first()) - stampNanos)
        || rows.size() + step > maxRows) {
      return false;
    }
    for (int i = 1; i < step; i++) {
      long missing = MISSING | Integer.toUnsignedLong(counter(first()) - 1);
      long nextStampNanos = stampNanos(first());
      set(rows.addFirst(), nextStampNanos, missing);
    }
    set(rows.addFirst(), stampNanos, details);
    return true;
  }

  private boolean fill(long row, long runStart, long stampNanos, long details) {
    long nextStampNanos = stampNanos(row);
    long gapStart = rows.firstAbove(STAMP, nextStampNanos - 1, runStart, row);
    if (stampNanos >= nextStampNanos
        || (gapStart > runStart && stampNanos <= stampNanos(gapStart - 1))) {
      return false;
    }
    for (long before = gapStart; before < row; before++) {
      rows.set(before, STAMP, stampNanos);
    }
    set(row, stampNanos, details);
    return true;
  }

  private void set(long row, long stampNanos, long details) {
    rows.set(row, STAMP, stampNanos);
    rows.set(row, DETAILS, details);
  }

  /** The row of the trigger with this stamp, or {@link #NONE}. */
  public long find(long stampNanos) {
    for (long run = runStarts.end() - 1; run >= oldestSearchedRun(); run--) {
      long row = rows.firstAbove(STAMP, stampNanos, runStart(run), runStart(run + 1)) - 1;
      if (row >= runStart(run) && stampNanos(row) == stampNanos) {
        return row;
      }
    }
    return NONE;
  }

  /** The first row that came at or after this time, or {@link #end}. */
  public long firstSince(long millis) {
    return arrivals.firstSince(millis, first(), end());
  }

  public void removeBefore(long row) {
    if (row > first()) {
      hasRemoved = true;
      rows.removeBefore(row);
      arrivals.removeBefore(row);
      logTimes.removeBefore(row);
      runStarts.removeBefore(runStarts.firstAbove(0, row, runStarts.first(), runStarts.end()) - 1);
    }
  }

  private long oldestSearchedRun() {
    return Math.max(runStarts.first(), runStarts.end() - SEARCHED_RUNS);
  }

  private long runStart(long run) {
    return run == runStarts.end() ? end() : Math.max(first(), runStarts.get(run, 0));
  }

  public long first() {
    return rows.first();
  }

  public long end() {
    return rows.end();
  }

  /** For a missing trigger, the stamp of the next that is known. */
  public long stampNanos(long row) {
    return rows.get(row, STAMP);
  }

  public int counter(long row) {
    return (int) rows.get(row, DETAILS);
  }

  public int spi(long row) {
    return (int) (rows.get(row, DETAILS) >>> 32) & 0xFFFF;
  }

  public boolean isMissing(long row) {
    return (rows.get(row, DETAILS) & MISSING) != 0;
  }

  /** Whether triggers may be missing before this one that the counter does not show. */
  public boolean isAfterUnknown(long row) {
    return (rows.get(row, DETAILS) & AFTER_UNKNOWN) != 0
        || (row == first() && !hasRemoved && start.isAfterUnknown(counter(row)));
  }

  public long arrivalMillis(long row) {
    return arrivals.millis(row);
  }

  /** From when on the log must be read to find this row. A gap shows only after the row before. */
  public long loggedMillis(long row) {
    return logTimes.millis(row);
  }

  /** Whether the counter or the clock goes back at some row after this one. */
  public boolean stepsBackAfter(long row) {
    return stepBackRow > row;
  }

  /** When the latest trigger came that had no place here, or lost it early; or {@link #NONE}. */
  public long omittedMillis() {
    return Math.max(omittedMillis, evictedMillis);
  }

  /** When the latest trigger came that had to make room for others; or {@link #NONE}. */
  public long evictedMillis() {
    return evictedMillis;
  }
}
