package io.ticks.client;

import io.ticks.engine.model.ObservationSchedule;
import io.ticks.errors.FailureException;
import io.ticks.errors.InputException;
import io.ticks.schemas.Observation;
import java.time.Duration;
import java.util.Optional;

/** Starts and stops observations. {@code ObservationRecords} makes the records. */
public final class ObservationPublisher {
  private static final Duration LOOK = Duration.ofMillis(100);
  private static final int MAX_LOOKS = 100;

  private ObservationPublisher() {}

  /**
   * Publishes a record, unless the app would refuse it. It returns once the notice of 1 s that the
   * app needs has passed.
   *
   * @param reader a reader of the same cluster
   * @return what it started and ended
   * @throws InputException with the cause of a refusal
   */
  public static ObservationSchedule.Ruling publish(
      Cluster cluster, ObservationReader reader, Observation record) throws InterruptedException {
    String topic = cluster.topics().observations();
    reader.catchUp();
    if (!reader.hasTopic()) {
      throw new FailureException(
          "there is no topic "
              + topic
              + "; start the app, which creates it, or check --topic-prefix.");
    }
    requireAccepted(reader.check(record));
    int before = reader.rulings().size();
    ControlRecords.publish(cluster, topic, record.getSubarray(), Observation.class, record);
    // Another writer may have been quicker, and the topic's order decides.
    for (int looks = 0; looks < MAX_LOOKS; looks++) {
      reader.poll(LOOK);
      Optional<ObservationSchedule.Ruling> own =
          reader.rulings().stream()
              .skip(before)
              .filter(ruling -> ruling.record().equals(record))
              .findFirst();
      if (own.isPresent()) {
        return requireAccepted(own.get());
      }
    }
    throw new FailureException(
        "the record is in "
            + topic
            + ", but cannot be read yet; end the transaction that another writer has open there, and see 'ticks observe list'.");
  }

  private static ObservationSchedule.Ruling requireAccepted(ObservationSchedule.Ruling ruling) {
    if (!ruling.accepted()) {
      throw new InputException(ruling.refusal());
    }
    return ruling;
  }
}
