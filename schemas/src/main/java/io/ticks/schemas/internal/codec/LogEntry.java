package io.ticks.schemas.internal.codec;

import io.ticks.schemas.IntakeRecord;
import io.ticks.schemas.internal.binary.AvroColumns;
import io.ticks.schemas.internal.binary.VarintWriter;
import io.ticks.schemas.model.ForeignRecordException;
import java.nio.ByteBuffer;
import java.util.List;

/** A record of the log. See {@link IntakeRecord} for the fields. */
public record LogEntry(
    long session,
    String receiver,
    String telescopes,
    boolean triggerTypes,
    List<LogSegment> segments) {
  /**
   * Reads the Avro binary of an {@code IntakeRecord}, which ends with its array.
   *
   * @throws ForeignRecordException if it is cut, padded or impossible
   */
  public static LogEntry read(ByteBuffer avro) {
    LogEntry entry =
        AvroColumns.whole(
            avro,
            in ->
                new LogEntry(
                    in.next(),
                    in.nextText(),
                    in.nextText(),
                    in.nextBoolean(),
                    AvroColumns.list(in, LogSegment::read)));
    for (LogSegment segment : entry.segments) {
      if (entry.session <= 0 || !segment.isPossible()) {
        throw new ForeignRecordException("its session, counts or times are impossible");
      }
    }
    return entry;
  }

  public VarintWriter write(VarintWriter out) {
    out.put(session).putText(receiver).putText(telescopes).put(triggerTypes);
    return AvroColumns.putList(out, segments, LogSegment::write);
  }
}
