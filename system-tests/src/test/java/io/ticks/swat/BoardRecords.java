package io.ticks.swat;

import io.ticks.schemas.internal.codec.LogEntry;
import io.ticks.schemas.internal.codec.LogSegment;
import io.ticks.schemas.internal.codec.TriggerPacker;
import java.util.List;

/** Makes records of the log for a board whose receiver has been listening for long. */
final class BoardRecords {
  private BoardRecords() {}

  /** Says that nothing has come from the board. */
  static LogEntry silence(int telescopeId, long arrivalMillis) {
    LogSegment segment =
        new LogSegment(
            telescopeId,
            0,
            0,
            arrivalMillis,
            0,
            0,
            0,
            false,
            false,
            false,
            false,
            LogSegment.UNCOUNTED,
            0,
            true,
            new byte[0]);
    return new LogEntry(1, "", "", true, List.of(segment));
  }

  /** Triggers with these stamps, whose counters run on from the first. */
  static LogEntry of(int telescopeId, long arrivalMillis, long counter, int spi, long... stamps) {
    TriggerPacker packer = new TriggerPacker().begin(stamps[0]);
    for (int i = 0; i < stamps.length; i++) {
      packer.add(stamps[i], true, false, false, counter + i, 0, 0, 0, 0, spi);
    }
    LogSegment segment =
        new LogSegment(
            telescopeId,
            stamps.length,
            stamps.length,
            arrivalMillis,
            arrivalMillis,
            stamps[0],
            stamps[stamps.length - 1],
            false,
            false,
            false,
            false,
            LogSegment.UNCOUNTED,
            0,
            true,
            packer.toArray());
    return new LogEntry(1, "", "", true, List.of(segment));
  }
}
