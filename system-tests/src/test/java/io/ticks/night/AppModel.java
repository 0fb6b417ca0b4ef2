package io.ticks.night;

import io.ticks.array.Direction;
import io.ticks.array.TelescopeArray;
import io.ticks.engine.ResumableEngine;
import io.ticks.engine.model.EngineSetup;
import io.ticks.engine.model.Policy;
import io.ticks.engine.model.Rule;
import io.ticks.schemas.AppStart;
import io.ticks.schemas.Observation;
import io.ticks.schemas.Pointing;
import io.ticks.schemas.internal.codec.LogEntry;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;

/** The app's real engine, with lists for its topics and its store. */
final class AppModel {
  private static final long IDLE_MILLIS = 1000;

  private record Logged(LogEntry entry, long timestamp) {}

  final Outcome outcome = new Outcome();

  /** What its starts have published. */
  final List<AppStart> starts = new ArrayList<>();

  /** How far the broker's clock is ahead of the hosts'. */
  long brokerAheadMillis;

  private final LogModel log = new LogModel(this::take);
  private final List<Logged> sinceSnapshot = new ArrayList<>();
  private EngineSetup setup;
  private ResumableEngine engine;
  private byte[] snapshot;
  private long offset;
  private long activeMillis;

  AppModel(TelescopeArray array, Rule rule) {
    this(array, rule, Policy.DEFAULT, 1);
  }

  AppModel(TelescopeArray array, Rule rule, Policy policy, int threads) {
    setup = new EngineSetup(array, rule, policy, threads);
    restart();
  }

  /** Reads each record as it is published. */
  Outcome play(List<InputRecord> records) {
    for (InputRecord record : records) {
      if (record.publishedMillis() > outcome.nowMillis) {
        idleUntil(record.publishedMillis() - 1);
        outcome.nowMillis = record.publishedMillis();
      }
      read(record);
    }
    log.flush();
    return outcome;
  }

  /** Reads hours later, with all pointings and observations first, and is killed now and then. */
  Outcome playLater(List<InputRecord> records, long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    outcome.nowMillis = records.get(records.size() - 1).publishedMillis() + 3_600_000;
    records.stream().filter(record -> record.telescopeId() == 0).forEach(this::read);
    long nextMillis = 0;
    for (InputRecord record : records) {
      if (record.telescopeId() != 0) {
        if (record.publishedMillis() > nextMillis) {
          nextMillis = record.publishedMillis() + random.nextInt(1 << random.nextInt(4, 11));
          log.flush();
          if (random.nextBoolean()) {
            takeSnapshot();
          } else {
            restart();
          }
        }
        read(record);
      }
    }
    log.flush();
    return outcome;
  }

  /**
   * Reads all of one board's records before any of the next board's, as if each had a connector
   * with a backlog.
   */
  Outcome playBoardByBoard(List<InputRecord> records) {
    long millis = outcome.nowMillis + 3_600_000;
    for (InputRecord record :
        records.stream().sorted(Comparator.comparingInt(InputRecord::telescopeId)).toList()) {
      read(new InputRecord(record.telescopeId(), millis, record.value()));
      log.flush();
    }
    return outcome;
  }

  /** Is killed, and replaced by one that knows only the last snapshot and the log. */
  void restart() {
    log.flush();
    if (engine != null) {
      snapshotIfDue();
    }
    engine = new ResumableEngine(setup, outcome, snapshot);
    sinceSnapshot.forEach(logged -> engine.replay(logged.entry(), logged.timestamp()));
    engine.goLive();
    starts.forEach(engine::recorded);
    snapshotIfDue();
  }

  /** Restarts with another array file and rule. */
  void restartWith(TelescopeArray array, Rule rule) {
    setup = new EngineSetup(array, rule, setup.policy(), setup.threads());
    restart();
  }

  /** Starts, for the first time or again, with this {@code --pointing}. */
  void startWith(Direction pointing, long wallMillis) {
    Rule rule = setup.rule();
    startWith(new Rule(rule.windowNanos(), 2, Map.of(), Set.of(), pointing), wallMillis);
  }

  /**
   * A start counts from the next record, so it is given one that has no segments and is not in the
   * log.
   */
  void startWith(Rule rule, long wallMillis) {
    restartWith(setup.array(), rule);
    engine.start(wallMillis, offset, offset, false).ifPresent(starts::add);
    take(new LogEntry(1, "", "", true, List.of()), wallMillis);
    offset--;
  }

  /** Starts with no flags beside the app that made these starts, whose log has so many records. */
  void startBeside(List<AppStart> recorded, long wallMillis, long endOffset) {
    starts.addAll(recorded);
    restart();
    engine.start(wallMillis, offset, endOffset, true);
  }

  /** Decides all that is left, as {@code serve} does when it is stopped. */
  void finish() {
    log.flush();
    engine.finish();
    snapshotIfDue();
  }

  /** Has read all that there is at this time. */
  void idleUntil(long wallMillis) {
    log.flush();
    activeMillis = activeMillis == 0 ? wallMillis : activeMillis;
    for (; wallMillis - activeMillis >= IDLE_MILLIS; activeMillis += IDLE_MILLIS) {
      idle(IDLE_MILLIS);
    }
  }

  /** Waits for so long, while the boards' time stands still. */
  void idle(long millis) {
    log.flush();
    engine.idle(millis);
    snapshotIfDue();
  }

  long openTriggers() {
    return engine.openTriggers();
  }

  int takeSnapshot() {
    snapshot = engine.snapshot();
    sinceSnapshot.clear();
    return snapshot.length;
  }

  private void snapshotIfDue() {
    if (engine.isSnapshotDue()) {
      takeSnapshot();
    }
  }

  void read(InputRecord record) {
    if (record.value() instanceof Observation observation) {
      log.flush();
      engine.observation(observation, record.publishedMillis());
    } else if (record.value() instanceof Pointing pointing) {
      log.flush();
      engine.pointing(pointing, record.publishedMillis());
    } else {
      log.add(record);
    }
  }

  private void take(LogEntry entry, long publishedMillis) {
    long timestamp = publishedMillis + brokerAheadMillis;
    activeMillis = entry.segments().isEmpty() ? 0 : outcome.nowMillis;
    engine.take(offset++, entry, timestamp);
    sinceSnapshot.add(new Logged(entry, timestamp));
    snapshotIfDue();
  }
}
