package io.ticks.archive.export;

import io.ticks.archive.export.EcsvHeader.Column;
import io.ticks.engine.model.ObservationSettings;
import java.util.ArrayList;
import java.util.List;

/** Writes the rows of {@code events.ecsv} from the parts of events, which come in order. */
final class EventTable {
  static final List<Column> COLUMNS =
      List.of(
          new Column("event_id", "uint64", "Unique in the observation, and rising with time"),
          new Column("trigger_type", "uint8", "0 local, 1 subarray, 2 requested"),
          new Column("sb_id", "uint64", "The scheduling block, or 0"),
          new Column("obs_id", "uint64", "The observation"),
          new Column("event_time_s", "uint32", "The corrected time: seconds since 1970, TAI"),
          new Column("event_time_qns", "uint32", "Quarter nanoseconds within that second"),
          new Column("trigger_ids", "uint64[]", "A trigger_id for each of tel_ids_with_trigger"),
          new Column("tel_ids_with_trigger", "uint16[]", "The telescopes that triggered"),
          new Column("tel_ids_with_data", "uint16[]", "Those that were not busy"));

  private final ObservationSettings observation;
  private final EcsvRows rows;

  /** The current event's first part from each telescope. */
  private final List<EventPart> parts = new ArrayList<>();

  EventTable(ObservationSettings observation, EcsvRows rows) {
    this.observation = observation;
    this.rows = rows;
  }

  void add(EventPart part) {
    if (!parts.isEmpty() && parts.get(0).eventId() != part.eventId()) {
      writeEvent();
    }
    if (parts.isEmpty() || parts.get(parts.size() - 1).telescopeId() != part.telescopeId()) {
      parts.add(part);
    }
  }

  private void writeEvent() {
    EventPart first = parts.get(0);
    rows.number(first.eventId())
        .number(first.type())
        .number(observation.sbId())
        .number(observation.obsId())
        .time(first.nanos())
        .list(parts.stream().map(part -> Integer.toUnsignedLong(part.counter())).toList())
        .list(parts.stream().map(EventPart::telescopeId).toList())
        .list(parts.stream().filter(part -> !part.busy()).map(EventPart::telescopeId).toList())
        .endRow();
    parts.clear();
  }

  /** Returns the number of events. */
  long finish() {
    if (!parts.isEmpty()) {
      writeEvent();
    }
    return rows.finish();
  }
}
