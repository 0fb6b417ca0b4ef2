package io.ticks.archive.read;

import io.ticks.archive.model.RecordSource;
import io.ticks.archive.model.RecordSource.Deleted;
import io.ticks.archive.model.StepProgress;
import io.ticks.archive.model.Stretch;
import io.ticks.archive.read.RangeSearch.Range;
import io.ticks.array.Direction;
import io.ticks.client.Cluster;
import io.ticks.client.RecordKind;
import io.ticks.engine.model.ObservationRecords;
import io.ticks.engine.model.ObservationSettings;
import io.ticks.engine.model.ScheduledObservation;
import io.ticks.errors.InputException;
import io.ticks.protocol.LeapSeconds;
import io.ticks.schemas.Incident;
import io.ticks.schemas.Observation;
import io.ticks.schemas.Pointing;
import io.ticks.schemas.Topics;
import java.time.Instant;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.ObjLongConsumer;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.common.TopicPartition;

/** What a cluster held of an observation when this was opened. It reads little else. */
public final class ClusterSource implements RecordSource {
  /** Each kind follows from the later ones, so their ends are taken in this order. */
  private static final List<RecordKind> KINDS =
      List.of(
          RecordKind.OBSERVATIONS,
          RecordKind.POINTING,
          RecordKind.PROGRESS,
          RecordKind.VERDICTS,
          RecordKind.COINCIDENCES,
          RecordKind.TRIGGERS,
          RecordKind.INCIDENTS);

  /** How far hosts' clocks may differ, and an incident's record may follow the incident. */
  private static final long HOST_MARGIN_MILLIS = 300_000;

  /** A board's silence is noticed a second later, and incidents wait to share a record. */
  private static final long NOTICE_MILLIS = 2000;

  private static final int PROBE_RECORDS = 200;
  private static final long NANOS_PER_MILLI = 1_000_000;

  private final StoredTopics topics;
  private final ObservationSettings observation;
  private final boolean stopped;
  private final String registry;
  private final Consumer<String> messages;
  private final LeapSeconds leapSeconds = LeapSeconds.system();
  private final Map<RecordKind, Map<TopicPartition, Range>> extents =
      new EnumMap<>(RecordKind.class);
  private final Map<RecordKind, Map<TopicPartition, List<Range>>> skipped =
      new EnumMap<>(RecordKind.class);

  /** How long after their stamps the observation's triggers arrived. */
  private final LongSummaryStatistics lagsMillis = new LongSummaryStatistics();

  /** No record of the observation can be older than the one that started it. */
  private long earliestMillis = Long.MAX_VALUE;

  /** {@code results} are the topics of the coincidences and verdicts. */
  public ClusterSource(
      Cluster cluster, Topics results, ScheduledObservation scheduled, Consumer<String> messages) {
    observation = scheduled.settings();
    stopped = scheduled.hasEnd();
    registry = registry(cluster);
    this.messages = messages;
    Map<RecordKind, Set<String>> names = new EnumMap<>(RecordKind.class);
    Map<String, Class<? extends SpecificRecord>> types = new HashMap<>();
    for (RecordKind kind : KINDS) {
      boolean result = kind == RecordKind.VERDICTS || kind == RecordKind.COINCIDENCES;
      var ofKind = RecordKind.types(result ? results : cluster.topics(), kind);
      names.put(kind, ofKind.keySet());
      types.putAll(ofKind);
    }
    topics = new StoredTopics(cluster, types);
    try {
      KINDS.forEach(
          kind -> extents.put(kind, topics.extents(Objects.requireNonNull(names.get(kind)))));
      if (Objects.requireNonNull(extents.get(RecordKind.VERDICTS)).isEmpty()) {
        throw new InputException(
            "there is no topic %s; check --results-prefix, or run the app first."
                .formatted(results.verdicts()));
      }
      readRanges(
          RecordKind.OBSERVATIONS,
          between(RecordKind.OBSERVATIONS, 0, Long.MAX_VALUE),
          this::noteStart);
    } catch (RuntimeException e) {
      topics.close();
      throw e;
    }
  }

  private void noteStart(SpecificRecord value, long millis) {
    Observation record = (Observation) value;
    if (record.getObsId() == observation.obsId() && !ObservationRecords.isStop(record)) {
      earliestMillis = Math.min(earliestMillis, millis - HOST_MARGIN_MILLIS);
    }
  }

  @Override
  public Deleted read(RecordKind kind, Stretch stretch, Consumer<SpecificRecord> sink) {
    RecordPlaces places = new RecordPlaces(observation, stretch);
    Map<TopicPartition, List<Range>> wanted = new HashMap<>();
    Deleted deleted = Deleted.NONE;
    for (Map.Entry<TopicPartition, Range> entry : extentsOf(kind).entrySet()) {
      TopicPartition partition = entry.getKey();
      Range extent = entry.getValue();
      long first = topics.offsetAt(partition, earliestMillis, extent);
      if (first == extent.from() && first > 0) {
        Deleted here = places.deletedBefore(probe(partition, first, extent));
        deleted = here.compareTo(deleted) > 0 ? here : deleted;
      }
      RangeSearch.Result found =
          RangeSearch.divide(
              new Range(first, extent.to()),
              List.of(
                  topics.offsetAt(partition, hostMillis(stretch.fromNanos()), extent),
                  topics.offsetAt(partition, hostMillis(stretch.toNanos()), extent)),
              offset -> places.sides(probe(partition, offset, extent)));
      wanted.put(partition, found.wanted());
      skipped.computeIfAbsent(kind, key -> new HashMap<>()).put(partition, found.skipped());
    }
    long startMillis = hostMillis(stretch.fromNanos());
    boolean whole =
        readRanges(
            kind,
            wanted,
            (record, millis) -> {
              if (kind == RecordKind.TRIGGERS) {
                places
                    .timeInside(record)
                    .ifPresent(
                        nanos ->
                            lagsMillis.accept(
                                millis
                                    - startMillis
                                    - (nanos - stretch.fromNanos()) / NANOS_PER_MILLI));
              }
              sink.accept(record);
            });
    return whole ? deleted : Deleted.SOME;
  }

  private List<SpecificRecord> probe(TopicPartition partition, long offset, Range extent) {
    List<SpecificRecord> records = new ArrayList<>();
    topics.read(
        Map.of(partition, List.of(new Range(offset, extent.to()))),
        record -> {
          SpecificRecord value = topics.decode(record);
          if (value != null) {
            records.add(value);
          }
          return record.offset() < offset + PROBE_RECORDS;
        });
    return records;
  }

  @Override
  public void readRest(RecordKind kind, Consumer<SpecificRecord> sink) {
    readRanges(kind, skipped.getOrDefault(kind, Map.of()), (record, millis) -> sink.accept(record));
  }

  @Override
  public void readIncidents(Stretch stretch, Consumer<Incident> sink) {
    long from = hostMillis(stretch.fromNanos()) + lagMillis();
    long to = hostMillis(stretch.toNanos()) + lagMillis() + NOTICE_MILLIS;
    readRanges(
        RecordKind.INCIDENTS,
        between(RecordKind.INCIDENTS, from - HOST_MARGIN_MILLIS, to + HOST_MARGIN_MILLIS),
        (record, millis) -> {
          if (record instanceof Incident incident
              && incident.getHostTimeMs() >= from
              && incident.getHostTimeMs() < to) {
            sink.accept(incident);
          }
        });
  }

  /** The registry's address, for a message. */
  public static String registry(Cluster cluster) {
    return cluster.registryUrl().replaceAll("//[^/@]*@", "//");
  }

  @Override
  public Optional<String> unreadable() {
    return Optional.ofNullable(topics.unreadable)
        .map(
            why ->
                "records cannot be decoded (%s); check the registry at %s."
                    .formatted(why, registry));
  }

  @Override
  public NavigableMap<Long, Direction> pointings(int subarray, Stretch stretch) {
    PointingHistory history = new PointingHistory(subarray, stretch);
    readRanges(
        RecordKind.POINTING,
        between(RecordKind.POINTING, 0, Long.MAX_VALUE),
        (record, millis) ->
            history.add(
                (Pointing) record,
                leapSeconds.taiNanos(Instant.ofEpochMilli(millis))
                    - lagMillis() * NANOS_PER_MILLI));
    return history.result();
  }

  @Override
  public boolean isPublishedUpTo(long taiNanos) {
    // The stop of a replay may be in the host's time, which its boards never reach.
    long lagMillis = stopped ? Math.min(0, lagMillis()) : lagMillis();
    return between(RecordKind.PROGRESS, hostMillis(taiNanos) + lagMillis, Long.MAX_VALUE)
        .values()
        .stream()
        .flatMap(List::stream)
        .anyMatch(range -> range.from() < range.to());
  }

  /** How far the boards' time is behind the hosts', as in a replay; 0 if any board is on time. */
  private long lagMillis() {
    boolean onTime = lagsMillis.getMin() <= NOTICE_MILLIS && lagsMillis.getMax() >= -NOTICE_MILLIS;
    return onTime || lagsMillis.getCount() == 0 ? 0 : lagsMillis.getMin();
  }

  private Map<TopicPartition, List<Range>> between(
      RecordKind kind, long fromMillis, long toMillis) {
    Map<TopicPartition, List<Range>> ranges = new HashMap<>();
    extentsOf(kind)
        .forEach(
            (partition, extent) ->
                ranges.put(
                    partition,
                    List.of(
                        new Range(
                            topics.offsetAt(partition, fromMillis, extent),
                            topics.offsetAt(partition, toMillis, extent)))));
    return ranges;
  }

  private boolean readRanges(
      RecordKind kind,
      Map<TopicPartition, List<Range>> ranges,
      ObjLongConsumer<SpecificRecord> sink) {
    long offsets =
        ranges.values().stream().flatMap(List::stream).mapToLong(r -> r.to() - r.from()).sum();
    StepProgress progress = new StepProgress("reading " + kind, offsets, messages);
    return topics.read(
        ranges,
        record -> {
          SpecificRecord value = topics.decode(record);
          if (value != null) {
            sink.accept(value, record.timestamp());
          }
          progress.advance();
          return true;
        });
  }

  private Map<TopicPartition, Range> extentsOf(RecordKind kind) {
    return Objects.requireNonNull(extents.get(kind));
  }

  private long hostMillis(long taiNanos) {
    return leapSeconds.utc(taiNanos).toEpochMilli();
  }

  @Override
  public void close() {
    topics.close();
  }
}
