package io.ticks.archive.model;

import io.ticks.engine.model.ObservationSettings;
import io.ticks.schemas.Trigger;
import java.util.Optional;
import java.util.OptionalLong;

/** The log of all boards' triggers in their order of arrival, as it was when this was opened. */
public interface ArrivalLog extends AutoCloseable {
  /** Takes a trigger with the host's time of its arrival. */
  interface Sink {
    void accept(Trigger trigger, long arrivalMillis);
  }

  /**
   * A stretch of the log: offsets from {@code from} up to {@code to}, and the time of the first.
   */
  record Part(long from, long to, long fromMillis) {}

  /** It differs for a log that was deleted and made anew. */
  String id();

  long firstOffset();

  long endOffset();

  /** The time of the first record from this offset on, if there is one. */
  OptionalLong millisAt(long offset);

  /** When its triggers arrived, which is long before that after an outage or a conversion. */
  default OptionalLong arrivalMillisAt(long offset) {
    return millisAt(offset);
  }

  /** The first offset from this time on, or else the end. */
  long offsetAt(long millis);

  /** Gives each trigger once, and none that another receiver had published just before the part. */
  void read(Part part, Sink sink);

  /**
   * The results and incidents of telescopes outside observations, whose settings start at this time
   * of the host's.
   */
  RecordSource results(ObservationSettings telescopes, long startMillis);

  /** Why records that were met could not be read, if the registry is at fault. */
  Optional<String> unreadable();

  @Override
  void close();
}
