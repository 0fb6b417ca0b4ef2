package io.ticks.night;

import io.ticks.schemas.Progress;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;

/** The input topics' partitions with the app's offsets in them, and the app's host clock. */
final class TopicsModel {
  private record Key(boolean progress, boolean batched, int partition) {}

  private static final class Log {
    final List<InputRecord> records = new ArrayList<>();
    int start;
    int offset;
  }

  AppModel app;

  /** The partitions that the connectors' producers know of. */
  int progressPartitions;

  int triggerPartitions;

  /** While it is set, the app reads nothing. */
  boolean appDown;

  /** While it is set, triggers wait in their producer and progress does not. */
  boolean triggersHeld;

  /** While it is set, the app reads all of each partition before any that is older. */
  boolean newPartitionsFirst;

  long appAheadMillis;

  private final Map<Key, Log> logs = new LinkedHashMap<>();
  private final List<InputRecord> held = new ArrayList<>();
  private final SplittableRandom random;
  private long nowMillis;

  TopicsModel(AppModel app, long seed) {
    this.app = app;
    random = new SplittableRandom(seed);
    progressPartitions = app.routers();
    triggerPartitions = app.routers();
  }

  /** Publishes the records, each at its time, and lets the app read until the last time. */
  void publish(List<InputRecord> records, long untilMillis) {
    if (!triggersHeld) {
      held.forEach(this::append);
      held.clear();
    }
    for (InputRecord record : records) {
      if (record.publishedMillis() > nowMillis) {
        readAll();
        nowMillis = record.publishedMillis();
      }
      if (triggersHeld && !(record.value() instanceof Progress)) {
        held.add(record);
      } else {
        append(record);
      }
    }
    nowMillis = Math.max(nowMillis, untilMillis);
    readAll();
  }

  private void append(InputRecord record) {
    boolean progress = record.value() instanceof Progress;
    int partition = record.telescopeId() % (progress ? progressPartitions : triggerPartitions);
    logs.computeIfAbsent(new Key(progress, AppModel.isBatched(record), partition), key -> new Log())
        .records
        .add(record);
  }

  /** Reads the partitions that have a router, in bursts of any length and order. */
  private void readAll() {
    if (appDown || nowMillis == 0) {
      return;
    }
    app.outcome.nowMillis = nowMillis + appAheadMillis;
    List<Map.Entry<Key, Log>> unread = new ArrayList<>(logs.entrySet());
    unread.removeIf(e -> e.getKey().partition() >= app.routers() || isRead(e.getValue()));
    if (newPartitionsFirst) {
      unread.sort(Comparator.comparingInt(e -> -e.getKey().partition()));
    }
    while (!unread.isEmpty()) {
      Map.Entry<Key, Log> next = unread.get(newPartitionsFirst ? 0 : random.nextInt(unread.size()));
      Log log = next.getValue();
      for (int burst = 16 << random.nextInt(6); burst > 0 && !isRead(log); burst--) {
        app.read(log.records.get(log.offset++), next.getKey().partition());
      }
      if (isRead(log)) {
        unread.remove(next);
      } else {
        app.flush();
        app.work();
      }
    }
    app.idleUntil(app.outcome.nowMillis);
  }

  private static boolean isRead(Log log) {
    return log.offset == log.records.size();
  }

  /** Deletes the records before that time from one partition number of either kind of topic. */
  void deleteBefore(long millis, boolean progress, int partition) {
    logs.forEach(
        (key, log) -> {
          while (key.progress() == progress
              && key.partition() == partition
              && log.start < log.records.size()
              && log.records.get(log.start).publishedMillis() < millis) {
            log.offset = Math.max(log.offset, ++log.start);
          }
        });
  }

  void forgetOffsets() {
    logs.values().forEach(log -> log.offset = log.start);
  }

  /** What a new app finds in the topics an hour later. */
  Outcome reprocess(AppModel later) {
    app = later;
    later.growTo(Math.max(progressPartitions, triggerPartitions));
    later.outcome.nowMillis = nowMillis;
    later.pointingsRead(nowMillis + 3_600_000);
    appAheadMillis = 3_600_000;
    forgetOffsets();
    readAll();
    appAheadMillis += 100_000;
    readAll();
    return later.outcome;
  }
}
