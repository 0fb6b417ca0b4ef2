package io.ticks.client;

import io.ticks.client.Found.Deleted;
import io.ticks.protocol.LeapSeconds;
import io.ticks.schemas.Topics;
import io.ticks.schemas.model.ForeignRecordException;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.common.TopicPartition;

/**
 * Finds and reads what a cluster held when this was opened: the log, with each trigger once, and
 * results in either form. It reads little else.
 */
public final class StoredReader implements AutoCloseable {
  /** How many offsets a probe reads. The log's records are large, and each has many boards. */
  private static final int LOG_PROBE = 40;

  private static final int OTHER_PROBE = 200;

  private final String log;
  private final Function<RecordKind, Map<String, Class<? extends SpecificRecord>>> typesOf;
  private final RecordDecoder decoder;
  private final StoredTopics topics;
  private final Map<RecordKind, Map<TopicPartition, OffsetRange>> extents =
      new EnumMap<>(RecordKind.class);

  /**
   * Opens a reader.
   *
   * @param results the topics of coincidences, verdicts and summaries
   * @param kinds those that it can read, whose ends are taken in this order
   * @param warnings told of records that are skipped because they are not ours
   */
  public StoredReader(
      Cluster cluster, Topics results, List<RecordKind> kinds, Consumer<String> warnings) {
    log = cluster.topics().intake();
    typesOf = kind -> RecordKind.types(kind.isResult() ? results : cluster.topics(), kind);
    Map<String, Class<? extends SpecificRecord>> types = new HashMap<>();
    kinds.forEach(kind -> types.putAll(typesOf.apply(kind)));
    decoder = new RecordDecoder(cluster, types, warnings);
    topics = new StoredTopics(cluster);
    try {
      kinds.forEach(kind -> extents.put(kind, topics.extents(typesOf.apply(kind).keySet())));
    } catch (RuntimeException e) {
      close();
      throw e;
    }
  }

  /** The offsets that each partition held. A topic that is missing has no partition. */
  public Map<TopicPartition, OffsetRange> extents(RecordKind kind) {
    return Objects.requireNonNull(extents.get(kind));
  }

  /** Takes the ends anew, and returns the offsets that have been added. */
  Map<TopicPartition, List<OffsetRange>> extend(RecordKind kind) {
    Map<TopicPartition, OffsetRange> before = extents(kind);
    extents.put(kind, topics.extents(typesOf.apply(kind).keySet()));
    Map<TopicPartition, List<OffsetRange>> added = new HashMap<>();
    extents(kind)
        .forEach(
            (partition, now) -> {
              OffsetRange old = before.get(partition);
              added.put(
                  partition,
                  List.of(new OffsetRange(old == null ? now.from() : old.to(), now.to())));
            });
    return added;
  }

  /** Searches triggers, progress, coincidences or verdicts by the boards' own times. */
  public Found find(RecordKind kind, Wanted wanted) {
    RecordPlaces places = new RecordPlaces(wanted);
    Map<TopicPartition, List<OffsetRange>> found = new HashMap<>();
    Map<TopicPartition, List<OffsetRange>> skipped = new HashMap<>();
    Deleted deleted = Deleted.NONE;
    for (TopicPartition partition : extents(kind).keySet()) {
      OffsetRange extent = Objects.requireNonNull(extents(kind).get(partition));
      long first = topics.offsetAt(partition, wanted.earliestMillis(), extent);
      if (first == extent.from() && first > 0) {
        Deleted here = places.deletedBefore(probe(partition, first, extent));
        deleted = here.compareTo(deleted) > 0 ? here : deleted;
      }
      RangeSearch.Result result =
          RangeSearch.divide(
              new OffsetRange(first, extent.to()),
              5L * probeLength(partition),
              List.of(
                  guess(partition, wanted.fromNanos(), extent),
                  guess(partition, wanted.toNanos(), extent)),
              offset -> places.sample(probe(partition, offset, extent)));
      found.put(partition, result.wanted());
      skipped.put(partition, result.skipped());
    }
    return new Found(found, skipped, deleted);
  }

  /** The first offset with a Kafka timestamp from this one on, or else the extent's end. */
  public long appendedFrom(TopicPartition partition, long millis, OffsetRange extent) {
    return topics.offsetAt(partition, millis, extent);
  }

  private long guess(TopicPartition partition, long taiNanos, OffsetRange extent) {
    return topics.offsetAt(partition, LeapSeconds.system().utc(taiNanos).toEpochMilli(), extent);
  }

  /**
   * The offsets between two readings of the hosts' clocks. Those of the log go by when its triggers
   * arrived, and have a margin; the others go by Kafka's timestamps.
   */
  public Map<TopicPartition, List<OffsetRange>> between(
      RecordKind kind, long fromMillis, long toMillis) {
    Map<TopicPartition, List<OffsetRange>> ranges = new HashMap<>();
    extents(kind)
        .forEach(
            (partition, extent) -> {
              long from = offsetAt(partition, fromMillis, extent, false);
              long to = offsetAt(partition, toMillis, extent, true);
              ranges.put(partition, List.of(new OffsetRange(from, Math.max(from, to))));
            });
    return ranges;
  }

  private long offsetAt(TopicPartition partition, long millis, OffsetRange extent, boolean end) {
    long appended = topics.offsetAt(partition, millis, extent);
    if (!partition.topic().equals(log) || millis <= 0 || millis == Long.MAX_VALUE) {
      return appended;
    }
    // After an outage or a conversion, records were appended long after their triggers arrived.
    return RangeSearch.first(
        extent,
        appended,
        offset -> {
          LongSummaryStatistics arrivals =
              probe(partition, offset, extent).stream()
                  .mapToLong(reading -> ((LoggedSegment) reading).segment().arrivalMillis())
                  .summaryStatistics();
          return arrivals.getCount() == 0
              || (end ? arrivals.getMin() : arrivals.getMax()) >= millis;
        });
  }

  private int probeLength(TopicPartition partition) {
    return partition.topic().equals(log) ? LOG_PROBE : OTHER_PROBE;
  }

  private List<Reading> probe(TopicPartition partition, long offset, OffsetRange extent) {
    List<Reading> readings = new ArrayList<>();
    topics.read(
        Map.of(partition, List.of(new OffsetRange(offset, extent.to()))),
        record -> {
          try {
            readings.addAll(decoder.readings(record));
          } catch (ForeignRecordException reportedIfItIsRead) {
            decoder.note(reportedIfItIsRead);
          }
          return record.offset() < offset + probeLength(partition);
        });
    return readings;
  }

  /**
   * Reads offsets, merged by Kafka's timestamps, until {@code sink} says false. Each call takes
   * each trigger once, and knows nothing of earlier calls.
   *
   * @return whether none was deleted before it could be read
   */
  public boolean read(Map<TopicPartition, List<OffsetRange>> ranges, Predicate<Reading> sink) {
    return read(ranges, new SeenTriggers(), sink);
  }

  boolean read(
      Map<TopicPartition, List<OffsetRange>> ranges, SeenTriggers seen, Predicate<Reading> sink) {
    return topics.read(
        ranges,
        record -> {
          List<Reading> readings = new ArrayList<>();
          decoder.decode(record, seen, readings::add);
          return readings.stream().allMatch(sink);
        });
  }

  /** Why a record was skipped that may be ours, since the registry lacks or mistakes its schema. */
  public Optional<String> unreadable() {
    return decoder.unreadable();
  }

  /** Makes a read that is waiting for the registry fail. Any thread may call it. */
  public void stopWaiting() {
    decoder.close();
  }

  @Override
  public void close() {
    decoder.close();
    topics.close();
  }
}
