package io.ticks.client;

import io.ticks.client.RecordFilter.Rows;
import io.ticks.protocol.LeapSeconds;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Map;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.common.TopicPartition;

/**
 * Gives a selection of one kind of record in order of time: first what the cluster holds, which it
 * seeks, and then what comes.
 */
public final class SelectionReader implements AutoCloseable {
  /** How long a new record waits for earlier ones, and the selection's end for its last. */
  private static final long WAIT_MILLIS = 3000;

  private static final long NANOS_PER_MILLI = 1_000_000;

  /** How far hosts' clocks may differ, and a record may follow what it tells of. */
  private static final long HOST_MARGIN_MILLIS = 300_000;

  private static final int READINGS_PER_STEP = 256;

  private final LeapSeconds leapSeconds = LeapSeconds.system();
  private final RecordKind kind;
  private final StoredReader reader;
  private final TimeMerge merge;
  private final Consumer<String> warnings;
  private final SeenTriggers seen = new SeenTriggers();
  private boolean rehearsing;

  /** It fixes what counts as held. */
  public SelectionReader(
      Cluster cluster, RecordKind kind, Consumer<SpecificRecord> out, Consumer<String> warnings) {
    this.kind = kind;
    this.warnings = warnings;
    merge = new TimeMerge(out);
    reader = new StoredReader(cluster, cluster.topics(), List.of(kind), this::warnOnce);
  }

  private void warnOnce(String warning) {
    if (!rehearsing) {
      warnings.accept(warning);
    }
  }

  public boolean hasTopic() {
    return !reader.extents(kind).isEmpty();
  }

  /** Whether this host's clock says that all of the selection has had time to be published. */
  public boolean isOver(RecordFilter filter) {
    return filter.endNanos() < leapSeconds.taiNanos(Instant.now().minusMillis(WAIT_MILLIS));
  }

  /**
   * Reads what the cluster held. It goes through it twice: the first time shows how early a record
   * may still come, so that the second holds no more than the order needs.
   */
  public void readHeld(RecordFilter filter, BooleanSupplier stopping) {
    Map<TopicPartition, List<OffsetRange>> ranges = find(filter);
    List<Long> earliest = new ArrayList<>();
    LongSummaryStatistics times = new LongSummaryStatistics();
    long[] readings = {0};
    rehearsing = true;
    reader.read(
        ranges,
        reading -> {
          if (readings[0]++ % READINGS_PER_STEP == 0) {
            earliest.add(Long.MAX_VALUE);
          }
          Rows rows = filter.select(reading);
          if (rows.indexes().length > 0) {
            long nanos = rows.nanos().applyAsLong(rows.indexes()[0]);
            earliest.set(earliest.size() - 1, Math.min(nanos, earliest.get(earliest.size() - 1)));
            times.accept(nanos);
          }
          return !stopping.getAsBoolean();
        });
    rehearsing = false;
    boolean over = isOver(filter) || times.getCount() == 0;
    earliest.add(over ? Long.MAX_VALUE : times.getMax() - WAIT_MILLIS * NANOS_PER_MILLI);
    for (int step = earliest.size() - 2; step >= 0; step--) {
      earliest.set(step, Math.min(earliest.get(step), earliest.get(step + 1)));
    }
    readings[0] = 0;
    read(
        ranges,
        reading -> {
          merge.giveBefore(
              earliest.get((int) Math.min(readings[0]++ / READINGS_PER_STEP, earliest.size() - 1)));
          merge.add(filter.select(reading), System.currentTimeMillis());
          return !stopping.getAsBoolean();
        });
  }

  /** Reads what has come since, and says whether any of it is selected. */
  public boolean readNew(RecordFilter filter) {
    boolean[] any = {false};
    long nowMillis = System.currentTimeMillis();
    read(
        reader.extend(kind),
        reading -> {
          Rows rows = filter.select(reading);
          any[0] |= rows.indexes().length > 0;
          merge.add(rows, nowMillis);
          return true;
        });
    merge.giveAddedBy(nowMillis - WAIT_MILLIS);
    return any[0];
  }

  private void read(Map<TopicPartition, List<OffsetRange>> ranges, Predicate<Reading> sink) {
    if (!reader.read(ranges, seen, sink)) {
      warnings.accept("Kafka deleted some " + kind + " before they could be read.");
    }
  }

  /** Gives out all that still waits. */
  public void finish() {
    merge.giveAddedBy(Long.MAX_VALUE);
    if (merge.outOfOrder() > 0) {
      warnings.accept(
          "the time goes back in %d places, where records came over %d s late or behind %d later ones; select less, or run it again."
              .formatted(merge.outOfOrder(), WAIT_MILLIS / 1000, TimeMerge.MAX_HELD));
    }
  }

  private Map<TopicPartition, List<OffsetRange>> find(RecordFilter filter) {
    return switch (kind) {
      case TRIGGERS, COINCIDENCES, VERDICTS -> {
        Found found = reader.find(kind, filter.wanted());
        if (found.deleted() == Found.Deleted.SOME && filter.startNanos() > 0) {
          warnings.accept("Kafka no longer holds the first " + kind + " of the selection.");
        }
        yield found.wanted();
      }
      case PROGRESS, STATUS, REJECTED ->
          reader.between(
              kind,
              hostMillis(filter.startNanos()) - margin(),
              hostMillis(filter.endNanos()) + margin());
      // These may be written long after their time, and name an observation whose time is not
      // theirs.
      case INCIDENTS, SUMMARIES, CAMERAS ->
          reader.between(kind, hostMillis(filter.sinceNanos()) - margin(), Long.MAX_VALUE);
      case POINTING, OBSERVATIONS -> reader.between(kind, 0, Long.MAX_VALUE);
    };
  }

  private long margin() {
    return kind == RecordKind.PROGRESS ? WAIT_MILLIS : HOST_MARGIN_MILLIS;
  }

  private long hostMillis(long taiNanos) {
    return leapSeconds.utc(taiNanos).toEpochMilli();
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
