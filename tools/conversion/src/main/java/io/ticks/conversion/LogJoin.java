package io.ticks.conversion;

import io.ticks.schemas.Progress;
import io.ticks.schemas.internal.codec.LogEntry;
import io.ticks.schemas.internal.codec.LogSegment;
import io.ticks.schemas.internal.codec.TriggerPacker;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.ObjLongConsumer;
import java.util.stream.Collectors;

/**
 * Joins the old triggers to their progress records, and gives out records of the log in the order
 * in which those were appended. It reads all partitions side by side, so little has to wait.
 */
final class LogJoin {
  /** About 60 MB of heap. */
  static final int MAX_WAITING = 500_000;

  /** A producer gives up on a record within this time, so no trigger follows its progress later. */
  private static final long RETRY_MILLIS = 150_000;

  /** A progress record follows its triggers at once, if it ever does. */
  private static final long LOOSE_MILLIS = 1000;

  private static final long SWEEP_MILLIS = 100;

  /** The triggers that have gone into the log. */
  long triggers;

  /** Those of them that no whole segment held. */
  long loose;

  /** The triggers that progress records name, and no topic has. */
  long gone;

  private final List<Source<Progress>> progress;
  private final List<Source<OldTriggers>> sources;
  private final EntryBatcher entries;
  private final Map<StreamId, WaitingTriggers> streams = new LinkedHashMap<>();
  private final TriggerPacker packer = new TriggerPacker();
  private long waiting;
  private long nowMillis;
  private long sweptMillis;

  /** {@code out} takes each record with the time at which a connector would have written it. */
  LogJoin(
      List<Source<Progress>> progress,
      List<Source<OldTriggers>> sources,
      ObjLongConsumer<LogEntry> out) {
    this.progress = progress;
    this.sources = sources;
    entries = new EntryBatcher(out);
  }

  /**
   * Takes note of a record that the log has or will have, so that its triggers do not come twice.
   */
  void know(LogEntry entry) {
    for (LogSegment segment : entry.segments()) {
      WaitingTriggers stream =
          stream(new StreamId(entry.session(), entry.receiver(), segment.telescopeId()));
      if (!stream.has(segment.endSequence(), segment.arrivalMillis())) {
        stream.follow(segment);
      }
    }
  }

  /** Converts what was appended up to a time, or with {@link Long#MAX_VALUE} all that is left. */
  void runUntil(long untilMillis) {
    while (true) {
      Source<Progress> closing = Source.oldest(progress);
      Source<OldTriggers> source = Source.oldest(sources);
      long closingMillis = closing == null ? Long.MAX_VALUE : closing.millis();
      if (source != null
          && source.millis() <= Math.min(closingMillis, untilMillis)
          && (waiting < MAX_WAITING / 2 || closingMillis - source.millis() > LOOSE_MILLIS)) {
        advanceTo(source.millis());
        read(source);
      } else if (closing != null && closingMillis <= untilMillis) {
        advanceTo(closingMillis);
        close(closing.take());
      } else {
        break;
      }
    }
    if (untilMillis == Long.MAX_VALUE) {
      streams.values().forEach(stream -> closeLoose(stream, Long.MAX_VALUE));
    } else {
      advanceTo(untilMillis);
    }
    entries.flushBefore(untilMillis);
  }

  private void advanceTo(long millis) {
    nowMillis = Math.max(nowMillis, millis);
    if (nowMillis - sweptMillis >= SWEEP_MILLIS) {
      sweptMillis = nowMillis;
      for (WaitingTriggers stream : streams.values()) {
        // A connector that is behind has its progress among the later records of others.
        boolean mayCome = stream.progressMillis != 0 && waiting < MAX_WAITING / 4;
        if (nowMillis - stream.progressMillis > (mayCome ? RETRY_MILLIS : LOOSE_MILLIS)) {
          closeLoose(stream, nowMillis - LOOSE_MILLIS);
        }
      }
      entries.flushBefore(nowMillis - SWEEP_MILLIS);
    }
  }

  private void closeLoose(WaitingTriggers stream, long beforeMillis) {
    long before = triggers;
    stream.closeLoose(Long.MAX_VALUE, beforeMillis, nowMillis);
    loose += triggers - before;
  }

  private void read(Source<OldTriggers> source) {
    OldTriggers record = source.take();
    WaitingTriggers stream = stream(record.stream());
    stream.home = source;
    waiting += stream.add(record);
    if (!record.typed()) {
      entries.untyped(record.stream());
    }
    if (waiting > 2 * MAX_WAITING) {
      // Only timestamps that stand still can come to this.
      streams.values().forEach(each -> closeLoose(each, Long.MAX_VALUE));
    }
  }

  private void close(Progress record) {
    StreamId id =
        new StreamId(record.getSession(), record.getReceiver().toString(), record.getTelescopeId());
    WaitingTriggers stream = stream(id);
    if (stream.progressMillis == 0) {
      endEarlierSessions(id);
    }
    stream.progressMillis = nowMillis;
    if (stream.has(record.getEndSequence(), record.getArrivalMs())) {
      return;
    }
    while (record.getTriggers() > 0 && !stream.reaches(record) && waiting < MAX_WAITING) {
      Source<OldTriggers> home = stream.home;
      Source<OldTriggers> source = home != null && isNear(home) ? home : Source.oldest(sources);
      if (source == null || !isNear(source)) {
        break;
      }
      read(source);
    }
    entries.telescopes(id, record.getTelescopes().toString());
    long before = triggers;
    stream.closeLoose(
        record.getEndSequence() - record.getTriggers(), Long.MAX_VALUE, record.getArrivalMs());
    loose += triggers - before;
    if (!stream.has(record.getEndSequence(), record.getArrivalMs())) {
      before = triggers;
      gone += stream.lacks(record);
      stream.close(record);
      loose += triggers - before == record.getTriggers() ? 0 : triggers - before;
    }
  }

  /** A task that was killed may have left triggers, which belong before its successor's. */
  private void endEarlierSessions(StreamId next) {
    Set<Long> earlier =
        streams.keySet().stream()
            .filter(id -> id.telescopeId() == next.telescopeId() && id.session() < next.session())
            .map(StreamId::session)
            .collect(Collectors.toSet());
    long before = triggers;
    streams.forEach(
        (id, stream) -> {
          if (earlier.contains(id.session())
              && id.receiver().equals(next.receiver())
              && nowMillis - stream.progressMillis > LOOSE_MILLIS) {
            closeLoose(stream, Long.MAX_VALUE);
          }
        });
    if (triggers > before) {
      entries.flushBefore(Long.MAX_VALUE);
    }
  }

  private boolean isNear(Source<OldTriggers> source) {
    return source.millis() <= nowMillis + RETRY_MILLIS;
  }

  private WaitingTriggers stream(StreamId id) {
    return streams.computeIfAbsent(
        id,
        key ->
            new WaitingTriggers(
                id.telescopeId(),
                packer,
                segment -> {
                  waiting -= segment.triggers();
                  triggers += segment.triggers();
                  entries.add(id, segment, nowMillis);
                }));
  }
}
