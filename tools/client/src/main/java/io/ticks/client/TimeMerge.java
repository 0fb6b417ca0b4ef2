package io.ticks.client;

import io.ticks.client.RecordFilter.Rows;
import java.util.Comparator;
import java.util.PriorityQueue;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.apache.avro.specific.SpecificRecord;

/** Holds selected records, with no object for each, and gives them out earliest first. */
final class TimeMerge {
  /** About 100 MB of triggers. */
  static final int MAX_HELD = 2_000_000;

  private static final class Cursor {
    final Rows rows;
    final long serial;
    final long addedMillis;
    int at;
    long nanos;

    Cursor(Rows rows, long serial, long addedMillis) {
      this.rows = rows;
      this.serial = serial;
      this.addedMillis = addedMillis;
      nanos = rows.nanos().applyAsLong(rows.indexes()[0]);
    }
  }

  private final PriorityQueue<Cursor> cursors =
      new PriorityQueue<>(
          Comparator.<Cursor>comparingLong(cursor -> cursor.nanos)
              .thenComparingInt(cursor -> cursor.rows.owner())
              .thenComparingLong(cursor -> cursor.serial));
  private final Consumer<SpecificRecord> out;
  private long added;
  private long held;
  private long givenNanos = Long.MIN_VALUE;
  private long outOfOrder;

  TimeMerge(Consumer<SpecificRecord> out) {
    this.out = out;
  }

  void add(Rows rows, long nowMillis) {
    if (rows.indexes().length > 0) {
      cursors.add(new Cursor(rows, added++, nowMillis));
      held += rows.indexes().length;
      giveWhile(cursor -> held > MAX_HELD);
    }
  }

  void giveBefore(long nanos) {
    giveWhile(cursor -> cursor.nanos < nanos);
  }

  /** Gives out the earliest for as long as it was added by that time. */
  void giveAddedBy(long millis) {
    giveWhile(cursor -> cursor.addedMillis <= millis);
  }

  private void giveWhile(Predicate<Cursor> due) {
    while (!cursors.isEmpty() && due.test(cursors.element())) {
      Cursor cursor = cursors.remove();
      int[] indexes = cursor.rows.indexes();
      out.accept(cursor.rows.record().apply(indexes[cursor.at]));
      held--;
      outOfOrder += cursor.nanos < givenNanos ? 1 : 0;
      givenNanos = cursor.nanos;
      if (++cursor.at < indexes.length) {
        cursor.nanos = cursor.rows.nanos().applyAsLong(indexes[cursor.at]);
        cursors.add(cursor);
      }
    }
  }

  /** How often the time has gone back in what it gave. */
  long outOfOrder() {
    return outOfOrder;
  }
}
