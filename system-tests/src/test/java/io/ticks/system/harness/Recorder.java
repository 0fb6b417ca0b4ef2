package io.ticks.system.harness;

import io.ticks.client.Cluster;
import io.ticks.client.RecordKind;
import io.ticks.client.TopicReader;
import io.ticks.schemas.Coincidence;
import io.ticks.schemas.Incident;
import io.ticks.schemas.Rejected;
import io.ticks.schemas.Status;
import io.ticks.schemas.Trigger;
import io.ticks.system.harness.NaiveRule.Stamp;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.agrona.collections.LongHashSet;
import org.apache.avro.generic.IndexedRecord;

/** A read-committed consumer that keeps what a site publishes, on a thread of its own. */
public final class Recorder implements AutoCloseable {
  /** Beyond this many, only their stamps are kept. */
  private static final int WHOLE_TRIGGERS = 100_000;

  private final TopicReader reader;
  private final CompletableFuture<Void> reading;
  private final List<Trigger> triggers = new ArrayList<>();
  private final List<Stamp> stamps = new ArrayList<>();
  private final Map<Integer, LongHashSet> countersSeen = new HashMap<>();
  private final List<Event> events = new ArrayList<>();
  private final List<Incident> incidents = new ArrayList<>();
  private final List<Rejected> rejected = new ArrayList<>();
  private final List<Status> statuses = new ArrayList<>();
  private final Map<Integer, Long> newestCounterSums = new HashMap<>();
  private long newestStampNanos;
  private long newestEventNanos;
  private long repeats;
  private volatile boolean closed;

  /** One that takes the triggers from their views. */
  public Recorder(Cluster cluster) {
    this(cluster, false);
  }

  /**
   * Reads from the beginning, whether or not the topics exist yet.
   *
   * @param fromLog whether it takes each trigger once from the log, or all that the views hold
   */
  public Recorder(Cluster cluster, boolean fromLog) {
    var types =
        RecordKind.types(
            cluster.topics(),
            RecordKind.COINCIDENCES,
            RecordKind.INCIDENTS,
            RecordKind.REJECTED,
            RecordKind.STATUS);
    types.putAll(
        fromLog
            ? RecordKind.types(cluster.topics(), RecordKind.TRIGGERS)
            : TriggerViews.types(cluster.topics()));
    reader = TopicReader.open(cluster, types, true, foreign -> {});
    reading = CompletableFuture.runAsync(this::read, task -> new Thread(task, "recorder").start());
  }

  private void read() {
    try (reader) {
      while (!closed) {
        var records = reader.poll(Duration.ofMillis(50));
        synchronized (this) {
          records.forEach(record -> TriggerViews.singles(record).forEach(this::keep));
        }
      }
    } catch (InterruptedException e) {
      throw new IllegalStateException(e);
    }
  }

  private void keep(IndexedRecord record) {
    if (record instanceof Trigger trigger) {
      keepTrigger(trigger);
    } else if (record instanceof Coincidence coincidence) {
      Event event = Event.of(coincidence);
      events.add(event);
      newestEventNanos = Math.max(newestEventNanos, event.taiNanos());
    } else if (record instanceof Incident incident) {
      incidents.add(incident);
    } else if (record instanceof Rejected datagram) {
      rejected.add(datagram);
    } else if (record instanceof Status status) {
      statuses.add(status);
    }
  }

  private void keepTrigger(Trigger trigger) {
    if (triggers.size() < WHOLE_TRIGGERS) {
      triggers.add(trigger);
    }
    LongHashSet seen =
        countersSeen.computeIfAbsent(trigger.getTelescopeId(), id -> new LongHashSet());
    if (!seen.add(trigger.getReadoutCounter() << 32 | trigger.getBusyCounter())) {
      repeats++;
    } else if (trigger.getTimeValid()) {
      long taiNanos = trigger.getTaiSeconds() * 1_000_000_000 + trigger.getNanoseconds();
      stamps.add(new Stamp(taiNanos, trigger.getTelescopeId()));
      newestStampNanos = Math.max(newestStampNanos, taiNanos);
    }
    newestCounterSums.merge(
        trigger.getTelescopeId(),
        trigger.getReadoutCounter() + trigger.getBusyCounter(),
        Math::max);
  }

  /** The first 100,000 triggers, repeats included. */
  public List<Trigger> triggers() {
    return copy(triggers);
  }

  /** The stamps of all distinct, time-valid triggers. */
  public List<Stamp> stamps() {
    return copy(stamps);
  }

  /** How many distinct triggers a board has had published, told apart by their counters. */
  public synchronized long published(int telescopeId) {
    requireReading();
    return countersSeen.containsKey(telescopeId) ? countersSeen.get(telescopeId).size() : 0;
  }

  /** How many triggers a board had counted when it stamped the newest that is published. */
  public synchronized long newestCounterSum(int telescopeId) {
    return newestCounterSums.getOrDefault(telescopeId, 0L);
  }

  public synchronized long newestStampNanos() {
    return newestStampNanos;
  }

  public synchronized long newestEventNanos() {
    return newestEventNanos;
  }

  /** How many triggers were published again. */
  public synchronized long repeats() {
    return repeats;
  }

  public List<Event> events() {
    return copy(events);
  }

  public synchronized int eventCount() {
    requireReading();
    return events.size();
  }

  public List<Incident> incidents(String kind) {
    return copy(incidents).stream()
        .filter(incident -> kind.contentEquals(incident.getKind()))
        .toList();
  }

  /** The triggers that a board's incidents of one kind add up to. */
  public long reported(String kind, int telescopeId) {
    return incidents(kind).stream()
        .filter(incident -> incident.getTelescopeId() == telescopeId)
        .mapToLong(Incident::getTriggers)
        .sum();
  }

  public List<Rejected> rejected() {
    return copy(rejected);
  }

  public List<Status> statuses() {
    return copy(statuses);
  }

  private synchronized <T> List<T> copy(List<T> list) {
    requireReading();
    return List.copyOf(list);
  }

  private void requireReading() {
    reading.getNow(null);
  }

  @Override
  public void close() {
    closed = true;
    reader.stopWaiting();
    reading.exceptionally(waitingWasStopped -> null).join();
  }
}
