package io.ticks.archive.export;

import static io.ticks.archive.table.Column.Values.FEW;
import static io.ticks.archive.table.Column.Values.MANY;
import static io.ticks.archive.table.Column.Values.RISING;

import io.ticks.archive.table.Column;
import io.ticks.archive.table.TableWriter;
import io.ticks.engine.model.ObservationSettings;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Writes the rows of the table of events from their parts, which come in order. */
final class EventTable {
  /** The lists are signed, since astropy cannot write lists of unsigned numbers as FITS. */
  static final List<Column> COLUMNS =
      List.of(
          new Column(
              "event_id", "uint64", RISING, "Unique in the observation, and rising with time"),
          new Column("trigger_type", "uint8", FEW, "0 local, 1 subarray, 2 requested"),
          new Column("sb_id", "uint64", FEW, "The scheduling block, or 0"),
          new Column("obs_id", "uint64", FEW, "The observation"),
          new Column("event_time_s", "uint32", FEW, "The corrected time: seconds since 1970, TAI"),
          new Column("event_time_qns", "uint32", RISING, "Quarter nanoseconds within that second"),
          new Column(
              "trigger_ids", "int64[]", MANY, "A trigger_id for each of tel_ids_with_trigger"),
          new Column("tel_ids_with_trigger", "int32[]", FEW, "The telescopes that triggered"),
          new Column("tel_ids_with_data", "int32[]", FEW, "Those that were not busy, and kept it"));

  private final ObservationSettings observation;
  private final TableWriter rows;

  // The current event. Each telescope's entry is its first trigger with data, or else its first.
  private final long[] counters;
  private final long[] triggered;
  private final long[] withData;
  private final List<EventPart> dropped = new ArrayList<>();
  private @Nullable EventPart first;
  private int triggeredCount;
  private int withDataCount;

  EventTable(ObservationSettings observation, TableWriter rows) {
    this.observation = observation;
    this.rows = rows;
    counters = new long[observation.telescopes().size()];
    triggered = new long[counters.length];
    withData = new long[counters.length];
  }

  void add(EventPart part) {
    if (first != null && first.eventId() != part.eventId()) {
      finish();
    }
    if (part.type() == EventPart.DROPPED) {
      dropped.add(part);
      return;
    }
    first = first == null ? part : first;
    int id = part.telescopeId();
    if (triggeredCount == 0 || triggered[triggeredCount - 1] != id) {
      counters[triggeredCount] = Integer.toUnsignedLong(part.counter());
      triggered[triggeredCount++] = id;
    }
    if (hasData(part) && (withDataCount == 0 || withData[withDataCount - 1] != id)) {
      counters[triggeredCount - 1] = Integer.toUnsignedLong(part.counter());
      withData[withDataCount++] = id;
    }
  }

  private boolean hasData(EventPart part) {
    return !part.busy()
        && (dropped.isEmpty()
            || !dropped.contains(
                EventPart.dropped(part.eventId(), part.telescopeId(), part.counter())));
  }

  /** Writes the current event. */
  void finish() {
    if (first != null) {
      rows.number(first.eventId())
          .number(first.type())
          .number(observation.sbId())
          .number(observation.obsId())
          .time(first.nanos())
          .list(counters, triggeredCount)
          .list(triggered, triggeredCount)
          .list(withData, withDataCount)
          .endRow();
    }
    first = null;
    triggeredCount = 0;
    withDataCount = 0;
    dropped.clear();
  }
}
