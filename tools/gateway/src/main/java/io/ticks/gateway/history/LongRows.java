package io.ticks.gateway.history;

/** A queue of rows of numbers. A row keeps its index while others come and go at either end. */
public final class LongRows {
  private final int width;
  private long[] cells;
  private int capacity = 16;
  private long first;
  private long end;

  public LongRows(int width) {
    this.width = width;
    cells = new long[capacity * width];
  }

  public long first() {
    return first;
  }

  /** One more than the last row's index. */
  public long end() {
    return end;
  }

  public long size() {
    return end - first;
  }

  public long get(long row, int column) {
    return cells[at(row, capacity) + column];
  }

  public void set(long row, int column, long value) {
    cells[at(row, capacity) + column] = value;
  }

  /** Returns the new row, whose cells must all be set. */
  public long addLast() {
    makeRoom();
    return end++;
  }

  /** Returns the new row, whose cells must all be set. */
  long addFirst() {
    makeRoom();
    return --first;
  }

  public void removeBefore(long row) {
    first = Math.max(first, Math.min(row, end));
  }

  /**
   * The first of some rows whose value is above a limit, or {@code to}. The values must not fall.
   */
  long firstAbove(int column, long limit, long from, long to) {
    long low = from;
    long high = to;
    while (low < high) {
      long middle = low + (high - low) / 2;
      if (get(middle, column) > limit) {
        high = middle;
      } else {
        low = middle + 1;
      }
    }
    return low;
  }

  private void makeRoom() {
    if (size() == capacity) {
      long[] larger = new long[2 * cells.length];
      for (long row = first; row < end; ) {
        int count = (int) Math.min(end - row, capacity - (row & (capacity - 1)));
        System.arraycopy(cells, at(row, capacity), larger, at(row, 2 * capacity), count * width);
        row += count;
      }
      cells = larger;
      capacity *= 2;
    }
  }

  private int at(long row, int rows) {
    return (int) (row & (rows - 1)) * width;
  }
}
