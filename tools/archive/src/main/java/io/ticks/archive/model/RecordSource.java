package io.ticks.archive.model;

import io.ticks.array.Direction;
import io.ticks.client.Found.Deleted;
import io.ticks.client.RecordKind;
import io.ticks.engine.model.ObservationSettings;
import io.ticks.schemas.Incident;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.apache.avro.specific.SpecificRecord;

/** The stored triggers, coincidences and verdicts around one observation. */
public interface RecordSource extends AutoCloseable {
  /** These settings with what they took from the app's flags. */
  default ObservationSettings withAppFlags(ObservationSettings settings) {
    return settings;
  }

  /**
   * Gives the single records of a stretch in any order, each trigger once, and perhaps others too.
   */
  Deleted read(RecordKind kind, Stretch stretch, Consumer<SpecificRecord> sink);

  /** Gives those that {@link #read} passed over, for when some turn out to be missing. */
  void readRest(RecordKind kind, Consumer<SpecificRecord> sink);

  /** Gives the incidents from while the boards were in this stretch. Read the triggers first. */
  void readIncidents(Stretch stretch, Consumer<Incident> sink);

  /** The pointings that were published for the subarray and held in this stretch. */
  default NavigableMap<Long, Direction> pointings(int subarray, Stretch stretch) {
    return new TreeMap<>();
  }

  /** Why records that were met could not be read, if the registry is at fault. */
  default Optional<String> unreadable() {
    return Optional.empty();
  }

  /** Whether a connector has published all that it heard up to this time. */
  boolean isPublishedUpTo(long taiNanos);

  @Override
  default void close() {}
}
