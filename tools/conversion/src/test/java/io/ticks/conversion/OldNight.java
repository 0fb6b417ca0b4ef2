package io.ticks.conversion;

import io.ticks.conversion.OldTriggers.Row;
import io.ticks.schemas.Progress;
import io.ticks.schemas.internal.codec.LogEntry;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.LongStream;

/** The old topics as lists, which a test fills as a connector of release 0.2.0 did. */
final class OldNight {
  static final long START_MILLIS = 1_735_000_000_000L;
  private static final long SECOND = 1_000_000_000L;

  /** A partition. */
  static final class Stored<T> implements Source<T> {
    private final Deque<Map.Entry<Long, T>> records = new ArrayDeque<>();
    private long latestMillis;

    void add(long millis, T value) {
      latestMillis = Math.max(latestMillis, millis);
      records.add(Map.entry(latestMillis, value));
    }

    @Override
    public T peek() {
      return records.isEmpty() ? null : records.element().getValue();
    }

    @Override
    public T take() {
      return records.remove().getValue();
    }

    @Override
    public long millis() {
      return records.isEmpty() ? Long.MAX_VALUE : records.element().getKey();
    }
  }

  /** A segment as its connector made it. */
  record Sent(StreamId stream, Progress progress, List<Row> rows) {}

  final List<LogEntry> log = new ArrayList<>();
  final List<Long> timestamps = new ArrayList<>();

  private final Map<Integer, Stored<Progress>> progress = new HashMap<>();
  private final Map<Integer, Stored<OldTriggers>> triggers = new HashMap<>();
  private final Map<StreamId, Long> sequences = new HashMap<>();

  /** A board's next segment, which no topic has yet. */
  Sent segment(StreamId stream, long millis, int size, String telescopes) {
    long end = sequences.merge(stream, (long) size, Long::sum);
    List<Row> rows = LongStream.range(end - size, end).mapToObj(i -> row(millis, end, i)).toList();
    long first = size == 0 ? 0 : rows.get(0).stampNanos();
    long last = size == 0 ? 0 : rows.get(size - 1).stampNanos();
    Progress record = new Progress();
    record.setTelescopeId(stream.telescopeId());
    record.setSession(stream.session());
    record.setReceiver(stream.receiver());
    record.setEndSequence(end);
    record.setTriggers(size);
    record.setArrivalMs(millis);
    record.setHeardMs(millis);
    record.setFirstTaiSeconds(first / SECOND);
    record.setFirstNanoseconds((int) (first % SECOND));
    record.setLastTaiSeconds(last / SECOND);
    record.setLastNanoseconds((int) (last % SECOND));
    record.setFirstCount(end - size);
    record.setTelescopes(telescopes);
    return new Sent(stream, record, rows);
  }

  private static Row row(long millis, long end, long i) {
    long stamp = millis * 1_000_000 - (end - i) * 300;
    return new Row(millis, stamp, true, false, i % 5 == 0, i + 1, 0, 7, (int) i * 3, i / 4, 1);
  }

  void storeProgress(Sent sent, int partition) {
    progress
        .computeIfAbsent(partition, key -> new Stored<>())
        .add(sent.progress().getArrivalMs(), sent.progress());
  }

  /** Stores the segment's triggers from one on, in one record. */
  void storeTriggers(Sent sent, int from, int partition, boolean typed) {
    List<Row> rows = sent.rows().subList(from, sent.rows().size());
    long first = sent.progress().getEndSequence() - rows.size();
    triggers
        .computeIfAbsent(partition, key -> new Stored<>())
        .add(sent.progress().getArrivalMs(), new OldTriggers(sent.stream(), first, typed, rows));
  }

  void store(Sent sent) {
    storeTriggers(sent, 0, 0, true);
    storeProgress(sent, 0);
  }

  LogJoin join() {
    return new LogJoin(
        List.copyOf(progress.values()),
        List.copyOf(triggers.values()),
        (entry, millis) -> {
          log.add(entry);
          timestamps.add(millis);
        });
  }

  LogJoin convert() {
    LogJoin join = join();
    join.runUntil(Long.MAX_VALUE);
    return join;
  }
}
