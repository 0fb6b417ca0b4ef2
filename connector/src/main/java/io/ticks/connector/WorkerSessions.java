package io.ticks.connector;

import io.ticks.connector.internal.records.SourceOffsets;
import io.ticks.connector.internal.udp.BoardAddress;
import io.ticks.connector.internal.udp.OpenSockets;
import java.lang.ref.WeakReference;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import java.util.function.Predicate;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The sessions of one worker. When Connect stops a task, its session goes on receiving for a while,
 * and the connector's next task takes over its sockets and all that it has not published.
 */
final class WorkerSessions {
  /** Runs a job once so much wall time has passed. */
  interface Timer {
    void after(Duration delay, Runnable job);
  }

  /** Connect makes a new object for each task, so they can meet only here. */
  static final WorkerSessions OF_THIS_WORKER =
      new WorkerSessions(
          (delay, job) ->
              CompletableFuture.delayedExecutor(delay.toMillis(), TimeUnit.MILLISECONDS)
                  .execute(job));

  /** Long enough for a restart. After a delete, another program may be waiting for the ports. */
  static final Duration SHORT_HOLD = Duration.ofSeconds(5);

  /** How long records are kept once the sockets are closed. The app gives up soon after. */
  static final Duration KEEP = Duration.ofSeconds(30);

  private static final Logger LOG = LoggerFactory.getLogger(WorkerSessions.class);

  private static final class Entry {
    final SessionQueue queue;
    boolean stopped;
    boolean offsetsStored;

    Entry(SessionQueue queue) {
      this.queue = queue;
    }
  }

  private final Timer timer;
  private final List<Entry> entries = new ArrayList<>();

  WorkerSessions(Timer timer) {
    this.timer = timer;
  }

  /** Starts a task's session. {@code stored} has the offsets that Connect holds, by telescope. */
  SessionQueue start(TicksSourceConfig config, Map<Integer, Map<String, ?>> stored) {
    try (OpenSockets open = new OpenSockets()) {
      List<Entry> predecessors = takeOver(config, stored, open);
      // Binding may wait for seconds, so no lock is held.
      SessionQueue queue;
      try {
        queue =
            new SessionQueue(
                config, stored, predecessors.stream().map(entry -> entry.queue).toList(), open);
      } catch (RuntimeException e) {
        predecessors.forEach(this::keepForAWhile);
        throw e;
      }
      add(new Entry(queue));
      return queue;
    }
  }

  /** Collects the sockets that are in the way, and removes the sessions that the task continues. */
  private synchronized List<Entry> takeOver(
      TicksSourceConfig config, Map<Integer, Map<String, ?>> stored, OpenSockets open) {
    List<Entry> predecessors = new ArrayList<>();
    for (Entry entry : List.copyOf(entries)) {
      TicksSourceConfig old = entry.queue.config();
      boolean sharesPort = share(old, config, BoardAddress::port);
      if (!old.connectorName().equals(config.connectorName())) {
        if (sharesPort && entry.stopped) {
          entry.queue.handOver(open);
        }
      } else if (sharesPort || share(old, config, BoardAddress::telescopeId)) {
        // Connect does not wait for ever for the old task, so that may not have stopped yet.
        entry.queue.handOver(open);
        entries.remove(entry);
        if (isContinuedBy(entry, config, stored)) {
          predecessors.add(entry);
        }
      }
    }
    return predecessors;
  }

  private static boolean isContinuedBy(
      Entry entry, TicksSourceConfig config, Map<Integer, Map<String, ?>> stored) {
    TicksSourceConfig old = entry.queue.config();
    List<Integer> oldIds = each(old, BoardAddress::telescopeId);
    List<Integer> ids = each(config, BoardAddress::telescopeId);
    boolean sharedOutAnew = config.mayHaveSeveralTasks() && !ids.containsAll(oldIds);
    boolean ranElsewhere =
        oldIds.stream()
            .filter(stored::containsKey)
            .anyMatch(
                id ->
                    SourceOffsets.session(stored.getOrDefault(id, Map.of()))
                        > entry.queue.sessionNumber());
    boolean offsetsDeleted = entry.offsetsStored && stored.isEmpty();
    return old.topics().equals(config.topics())
        && !sharedOutAnew
        && !ranElsewhere
        && !offsetsDeleted;
  }

  private static boolean share(
      TicksSourceConfig a, TicksSourceConfig b, Function<BoardAddress, Integer> part) {
    return !Collections.disjoint(each(a, part), each(b, part));
  }

  private static List<Integer> each(
      TicksSourceConfig config, Function<BoardAddress, Integer> part) {
    return config.boards().stream().map(part).toList();
  }

  /** Says that Connect has stopped this queue's task. */
  synchronized void stop(SessionQueue queue, StopCause cause) {
    for (Entry entry : find(candidate -> candidate.queue.equals(queue) && !candidate.stopped)) {
      entry.stopped = true;
      entry.offsetsStored = cause == StopCause.ORDINARY && queue.hasPublished();
      Duration hold = queue.config().restartHold();
      if (cause != StopCause.KAFKA_AWAY && hold.compareTo(SHORT_HOLD) > 0) {
        hold = SHORT_HOLD;
      }
      LOG.info(
          "A task of connector {} has stopped. It goes on receiving for up to {} ms, for the next task.",
          queue.config().connectorName(),
          hold.toMillis());
      // A job that held the entry would hold its buffer too, long after the next task is done with
      // it.
      WeakReference<Entry> held = new WeakReference<>(entry);
      timer.after(hold, () -> endHold(held));
    }
  }

  /** Ends a queue at once, unless a task has taken it over. */
  synchronized void discard(SessionQueue queue) {
    entries.removeIf(entry -> entry.queue.equals(queue));
    queue.closeSockets();
  }

  private synchronized void endHold(WeakReference<Entry> held) {
    for (Entry entry : find(candidate -> candidate.equals(held.get()))) {
      entries.remove(entry);
      entry.queue.closeSockets();
      keepForAWhile(entry);
    }
  }

  private synchronized void keepForAWhile(Entry closed) {
    // A new entry, so that no earlier job finds it.
    Entry entry = new Entry(closed.queue);
    entry.stopped = true;
    entry.offsetsStored = closed.offsetsStored;
    entries.add(entry);
    WeakReference<Entry> kept = new WeakReference<>(entry);
    timer.after(KEEP, () -> forget(kept));
  }

  private synchronized void forget(WeakReference<Entry> kept) {
    for (Entry entry : find(candidate -> candidate.equals(kept.get()))) {
      entries.remove(entry);
      LOG.info(
          "Connector {} has not started again in this worker. Its next task reports what was unpublished as lost.",
          entry.queue.config().connectorName());
    }
  }

  private synchronized void add(Entry entry) {
    entries.add(entry);
  }

  private List<Entry> find(Predicate<Entry> test) {
    return entries.stream().filter(test).toList();
  }
}
