package io.ticks.client;

import io.ticks.schemas.CameraStatus;
import io.ticks.schemas.Coincidence;
import io.ticks.schemas.CoincidenceBatch;
import io.ticks.schemas.Incident;
import io.ticks.schemas.IntakeRecord;
import io.ticks.schemas.Observation;
import io.ticks.schemas.Pointing;
import io.ticks.schemas.Progress;
import io.ticks.schemas.Rejected;
import io.ticks.schemas.Status;
import io.ticks.schemas.Summary;
import io.ticks.schemas.Topics;
import io.ticks.schemas.Trigger;
import io.ticks.schemas.Verdict;
import io.ticks.schemas.VerdictBatch;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import org.apache.avro.Schema;
import org.apache.avro.specific.SpecificRecord;

/** A kind of record, whether it is published singly or in batches. */
public enum RecordKind {
  TRIGGERS(Trigger.getClassSchema()),
  COINCIDENCES(Coincidence.getClassSchema()),
  STATUS(Status.getClassSchema()),
  INCIDENTS(Incident.getClassSchema()),
  REJECTED(Rejected.getClassSchema()),
  VERDICTS(Verdict.getClassSchema()),
  PROGRESS(Progress.getClassSchema()),
  POINTING(Pointing.getClassSchema()),
  SUMMARIES(Summary.getClassSchema()),
  OBSERVATIONS(Observation.getClassSchema()),
  CAMERAS(CameraStatus.getClassSchema());

  @SuppressWarnings("ImmutableEnumChecker") // Nothing changes a generated class's schema.
  private final Schema schema;

  RecordKind(Schema schema) {
    this.schema = schema;
  }

  /** The schema of its single records. */
  public Schema schema() {
    return schema;
  }

  /** Whether the app publishes it, perhaps under another prefix than it reads. */
  boolean isResult() {
    return this == COINCIDENCES || this == VERDICTS || this == SUMMARIES;
  }

  /** The topics from which tools read these kinds, each with the class of its records. */
  public static Map<String, Class<? extends SpecificRecord>> types(
      Topics topics, RecordKind... feeds) {
    Map<String, Class<? extends SpecificRecord>> types = new HashMap<>();
    for (RecordKind feed : feeds) {
      types.putAll(feed.typesOfOne(topics));
    }
    return types;
  }

  private Map<String, Class<? extends SpecificRecord>> typesOfOne(Topics topics) {
    return switch (this) {
      case TRIGGERS, PROGRESS -> Map.of(topics.intake(), IntakeRecord.class);
      case COINCIDENCES ->
          Map.of(
              topics.coincidences(),
              Coincidence.class,
              topics.coincidenceBatches(),
              CoincidenceBatch.class);
      case STATUS -> Map.of(topics.status(), Status.class);
      case INCIDENTS -> Map.of(topics.incidents(), Incident.class);
      case REJECTED -> Map.of(topics.rejected(), Rejected.class);
      case VERDICTS ->
          Map.of(topics.verdicts(), Verdict.class, topics.verdictBatches(), VerdictBatch.class);
      case POINTING -> Map.of(topics.pointing(), Pointing.class);
      case SUMMARIES -> Map.of(topics.summaries(), Summary.class);
      case OBSERVATIONS -> Map.of(topics.observations(), Observation.class);
      case CAMERAS -> Map.of(topics.cameras(), CameraStatus.class);
    };
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
