package io.ticks.archive.read;

import io.ticks.archive.model.RecordSource;
import io.ticks.archive.model.StepProgress;
import io.ticks.archive.model.Stretch;
import io.ticks.array.Direction;
import io.ticks.array.Telescope;
import io.ticks.client.Cluster;
import io.ticks.client.Found;
import io.ticks.client.Found.Deleted;
import io.ticks.client.LoggedSegment;
import io.ticks.client.OffsetRange;
import io.ticks.client.Reading;
import io.ticks.client.RecordKind;
import io.ticks.client.StoredReader;
import io.ticks.client.Wanted;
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
import java.util.EnumMap;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.stream.Collectors;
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

  private final Cluster cluster;
  private final StoredReader reader;
  private final ObservationSettings observation;
  private final boolean stopped;
  private long endNanos;
  private final Consumer<String> messages;
  private final LeapSeconds leapSeconds = LeapSeconds.system();
  private final Map<RecordKind, Found> found = new EnumMap<>(RecordKind.class);

  /** How long after their stamps the observation's triggers arrived. */
  private final LongSummaryStatistics lagsMillis = new LongSummaryStatistics();

  /** When it was published, or its first trigger arrived. No record of it can be much older. */
  private long beganMillis = Long.MAX_VALUE;

  /** {@code results} are the topics of the coincidences and verdicts. */
  public ClusterSource(
      Cluster cluster, Topics results, ScheduledObservation scheduled, Consumer<String> messages) {
    this(cluster, results, scheduled.settings(), scheduled.hasEnd(), messages);
    endNanos = scheduled.endNanos();
    try {
      if (reader.extents(RecordKind.VERDICTS).isEmpty()) {
        throw new InputException(
            "there is no topic %s; check --results-prefix, or run the app first."
                .formatted(results.verdicts()));
      }
      readAll(RecordKind.OBSERVATIONS, this::noteStart);
    } catch (RuntimeException e) {
      close();
      throw e;
    }
  }

  private ClusterSource(
      Cluster cluster,
      Topics results,
      ObservationSettings observation,
      boolean stopped,
      Consumer<String> messages) {
    this.cluster = cluster;
    this.observation = observation;
    this.stopped = stopped;
    this.messages = messages;
    reader = new StoredReader(cluster, results, KINDS, messages);
  }

  /** For telescopes outside observations, whose settings start at this time of the host's. */
  static ClusterSource outside(Cluster cluster, ObservationSettings telescopes, long startMillis) {
    ClusterSource source =
        new ClusterSource(cluster, cluster.topics(), telescopes, true, line -> {});
    source.beganMillis = startMillis;
    source.lagsMillis.accept(startMillis - source.hostMillis(telescopes.startNanos()));
    return source;
  }

  private void noteStart(Reading reading) {
    Observation record = (Observation) reading.records().get(0);
    if (record.getObsId() == observation.obsId() && !ObservationRecords.isStop(record)) {
      beganMillis = Math.min(beganMillis, reading.timestampMillis());
    }
  }

  @Override
  public ObservationSettings withAppFlags(ObservationSettings settings) {
    long millis = Math.max(beganMillis, hostMillis(settings.startNanos()));
    return AppFlags.at(cluster, millis).map(flags -> flags.applyTo(settings)).orElse(settings);
  }

  @Override
  public Deleted read(RecordKind kind, Stretch stretch, Consumer<SpecificRecord> sink) {
    Wanted wanted =
        new Wanted(
            stretch.fromNanos(),
            stretch.toNanos(),
            observation.telescopes().stream().map(Telescope::id).collect(Collectors.toSet()),
            observation.obsId() == 0 ? Set.of() : Set.of(observation.subarray()),
            // The whole observation's results are wanted whatever their times; a part's are not.
            observation.obsId() == 0
                    || stretch.fromNanos() > observation.startNanos()
                    || stretch.toNanos() < endNanos
                ? Wanted.NO_OBS_ID
                : observation.obsId(),
            beganMillis - HOST_MARGIN_MILLIS);
    Found places = reader.find(kind, wanted);
    found.put(kind, places);
    boolean whole =
        read(
            kind,
            places.wanted(),
            reading -> {
              if (reading instanceof LoggedSegment logged
                  && logged.size() > 0
                  && wanted.hasTelescope(logged.telescopeId())
                  && stretch.holds(logged.stampNanos(0))) {
                lagsMillis.accept(
                    logged.segment().arrivalMillis() - hostMillis(logged.stampNanos(0)));
              }
              reading.records().forEach(sink);
            });
    return whole ? places.deleted() : Deleted.SOME;
  }

  @Override
  public void readRest(RecordKind kind, Consumer<SpecificRecord> sink) {
    read(
        kind,
        Objects.requireNonNull(found.get(kind)).skipped(),
        reading -> reading.records().forEach(sink));
  }

  @Override
  public void readIncidents(Stretch stretch, Consumer<Incident> sink) {
    long from = hostMillis(stretch.fromNanos()) + lagMillis();
    long to = hostMillis(stretch.toNanos()) + lagMillis() + NOTICE_MILLIS;
    read(
        RecordKind.INCIDENTS,
        reader.between(RecordKind.INCIDENTS, from - HOST_MARGIN_MILLIS, Long.MAX_VALUE),
        reading -> {
          Incident incident = (Incident) reading.records().get(0);
          // An outage, and the end of a fault, are told only afterwards.
          long since = incident.getSinceMs() > 0 ? incident.getSinceMs() : incident.getHostTimeMs();
          long until = incident.getUntilMs() > 0 ? incident.getUntilMs() : incident.getHostTimeMs();
          if (since < to && until >= from) {
            sink.accept(incident);
          }
        });
  }

  @Override
  public Optional<String> unreadable() {
    return unreadable(reader, cluster);
  }

  static Optional<String> unreadable(StoredReader reader, Cluster cluster) {
    return reader
        .unreadable()
        .map(
            why ->
                "records cannot be decoded (%s); check the registry at %s."
                    .formatted(why, registry(cluster)));
  }

  /** The registry's address, for a message. */
  public static String registry(Cluster cluster) {
    return cluster.registryUrl().replaceAll("//[^/@]*@", "//");
  }

  @Override
  public NavigableMap<Long, Direction> pointings(int subarray, Stretch stretch) {
    // An app that is started with a target takes only the pointings that are published after that.
    long sinceMillis =
        observation.obsId() > 0
            ? 0
            : AppFlags.at(cluster, beganMillis).map(AppFlags::targetSinceMillis).orElse(0L);
    PointingHistory history = new PointingHistory(subarray, stretch);
    readAll(
        RecordKind.POINTING,
        reading -> {
          if (reading.timestampMillis() >= sinceMillis) {
            history.add(
                (Pointing) reading.records().get(0),
                leapSeconds.taiNanos(
                    Instant.ofEpochMilli(reading.timestampMillis() - lagMillis())));
          }
        });
    return history.result();
  }

  @Override
  public boolean isPublishedUpTo(long taiNanos) {
    // The stop of a replay may be in the host's time, which its boards never reach.
    long millis = hostMillis(taiNanos) + (stopped ? Math.min(0, lagMillis()) : lagMillis());
    AtomicBoolean reached = new AtomicBoolean();
    reader.read(
        reader.between(RecordKind.PROGRESS, millis, Long.MAX_VALUE),
        reading -> {
          reached.compareAndSet(
              false, ((LoggedSegment) reading).segment().arrivalMillis() >= millis);
          return !reached.get();
        });
    return reached.get();
  }

  /** How far the boards' time is behind the hosts', as in a replay; 0 if any board is on time. */
  private long lagMillis() {
    boolean onTime = lagsMillis.getMin() <= NOTICE_MILLIS && lagsMillis.getMax() >= -NOTICE_MILLIS;
    return onTime || lagsMillis.getCount() == 0 ? 0 : lagsMillis.getMin();
  }

  private void readAll(RecordKind kind, Consumer<Reading> sink) {
    read(kind, reader.between(kind, 0, Long.MAX_VALUE), sink);
  }

  private boolean read(
      RecordKind kind, Map<TopicPartition, List<OffsetRange>> ranges, Consumer<Reading> sink) {
    long offsets =
        ranges.values().stream().flatMap(List::stream).mapToLong(r -> r.to() - r.from()).sum();
    StepProgress progress = new StepProgress("reading " + kind, offsets, messages);
    AtomicLong offset = new AtomicLong(-1);
    return reader.read(
        ranges,
        reading -> {
          sink.accept(reading);
          if (offset.getAndSet(reading.offset()) != reading.offset()) {
            progress.advance();
          }
          return true;
        });
  }

  private long hostMillis(long taiNanos) {
    return leapSeconds.utc(taiNanos).toEpochMilli();
  }

  @Override
  public void close() {
    reader.close();
  }
}
