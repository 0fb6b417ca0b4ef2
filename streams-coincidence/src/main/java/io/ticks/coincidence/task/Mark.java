package io.ticks.coincidence.task;

import io.ticks.schemas.internal.binary.VarintReader;
import io.ticks.schemas.internal.binary.VarintWriter;

/**
 * How far the app has come. It is stored in each transaction, and so is what the results say, even
 * if the consumer group's offsets have been changed. This is a stored format.
 *
 * @param nextOffset the first record of the log that has not been taken, or {@link #NONE}
 * @param timestamp the latest of those that have
 * @param rebuild the stretch of the log whose results may be out already
 */
record Mark(long nextOffset, long timestamp, Rebuild rebuild) {
  static final String KEY = "mark";
  static final long NONE = -1;
  static final Mark FIRST = new Mark(NONE, 0, new Rebuild(0, 0));

  /** Results may have been published since that host time, for the log before that offset. */
  record Rebuild(long sinceMillis, long untilOffset) {}

  static Mark read(byte[] bytes) {
    VarintReader in = new VarintReader(bytes);
    return new Mark(in.next(), in.next(), new Rebuild(in.next(), in.next()));
  }

  byte[] bytes() {
    return new VarintWriter()
        .put(nextOffset)
        .put(timestamp)
        .put(rebuild.sinceMillis)
        .put(rebuild.untilOffset)
        .toArray();
  }

  /** Whether the record has been taken. A log that has lost its end gives its offsets out again. */
  boolean covers(long offset, long recordTimestamp) {
    return offset < nextOffset && recordTimestamp <= timestamp;
  }

  Mark after(long offset, long recordTimestamp) {
    return new Mark(offset + 1, Math.max(timestamp, recordTimestamp), rebuild);
  }
}
