package io.ticks.client;

import io.ticks.array.Telescope;
import io.ticks.array.TelescopeArray;
import io.ticks.engine.model.EventIds;
import io.ticks.engine.model.ObservationSchedule;
import io.ticks.engine.model.ObservationTimes;
import io.ticks.schemas.Observation;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.common.TopicPartition;

/**
 * Follows the observations topic, and resolves it with the app's own code. It gives the times that
 * the records name. Where a record came too late, the app changed over later than that, and a
 * verdict's {@code obs_id} says which observation a stamp belongs to. It is for one thread at a
 * time.
 */
public final class ObservationReader implements AutoCloseable {
  private static final Duration POLL = Duration.ofMillis(100);

  private final TopicReader reader;
  private final IntPredicate known;
  private final ObservationSchedule schedule = new ObservationSchedule();
  private final List<ObservationSchedule.Ruling> rulings = new ArrayList<>();

  private ObservationReader(TopicReader reader, IntPredicate known) {
    this.reader = reader;
    this.known = known;
  }

  /**
   * Opens a reader that has read all that the topic holds.
   *
   * @param array the app's array. Without it, no telescope counts as unknown.
   * @param warnings told of records that are skipped because they are not ours
   */
  public static ObservationReader open(
      Cluster cluster, Optional<TelescopeArray> array, Consumer<String> warnings)
      throws InterruptedException {
    Optional<Set<Integer>> ids =
        array.map(
            given -> given.telescopes().stream().map(Telescope::id).collect(Collectors.toSet()));
    ObservationReader opened =
        new ObservationReader(
            TopicReader.open(
                cluster,
                RecordKind.types(cluster.topics(), RecordKind.OBSERVATIONS),
                true,
                warnings),
            id -> ids.isEmpty() || ids.get().contains(id));
    try {
      opened.catchUp();
      return opened;
    } catch (RuntimeException | InterruptedException e) {
      opened.close();
      throw e;
    }
  }

  /** Reads all that has been published by now. */
  public void catchUp() throws InterruptedException {
    poll(Duration.ZERO);
    Map<TopicPartition, Long> ends = reader.ends();
    while (!reader.hasReached(ends)) {
      poll(POLL);
    }
  }

  /** Reads what comes within this time, and returns whether anything did. */
  public boolean poll(Duration timeout) throws InterruptedException {
    List<SpecificRecord> records = reader.poll(timeout);
    records.forEach(record -> rulings.add(schedule.add((Observation) record)));
    return !records.isEmpty();
  }

  /** The accepted observations so far, by id, subarray, telescope and time. */
  public ObservationTimes observations() {
    return schedule.times();
  }

  /** What became of each record so far, in the topic's order. */
  public List<ObservationSchedule.Ruling> rulings() {
    return List.copyOf(rulings);
  }

  /** What would become of a record that came next. */
  public ObservationSchedule.Ruling check(Observation record) {
    return schedule.check(record, known);
  }

  /**
   * The ids of the observation that a verdict names, which may be 0. It reads on if that one is
   * new.
   */
  public Optional<EventIds> eventIds(long obsId) throws InterruptedException {
    if (obsId == 0) {
      return Optional.of(EventIds.OUTSIDE);
    }
    if (observations().byId(obsId).isEmpty()) {
      catchUp();
    }
    return observations().byId(obsId).map(found -> EventIds.of(found.settings()));
  }

  /** Whether the topic exists. The app creates it. */
  public boolean hasTopic() {
    return reader.hasTopic();
  }

  /** Makes a read that is waiting for the registry fail. Any thread may call it. */
  public void stopWaiting() {
    reader.stopWaiting();
  }

  @Override
  public void close() {
    reader.close();
  }
}
