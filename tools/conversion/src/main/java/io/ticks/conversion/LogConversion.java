package io.ticks.conversion;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.ticks.errors.FailureException;
import io.ticks.schemas.IntakeRecord;
import io.ticks.schemas.Progress;
import io.ticks.schemas.Topics;
import io.ticks.schemas.Trigger;
import io.ticks.schemas.TriggerBatch;
import io.ticks.schemas.internal.binary.VarintWriter;
import io.ticks.schemas.internal.codec.LogEntry;
import io.ticks.schemas.internal.codec.LogSegment;
import io.ticks.schemas.model.ForeignRecordException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.TopicPartition;

/** Puts the old topics' records into the log, from where the last conversion ended. */
final class LogConversion {
  private static final long REPORT_NANOS = 10_000_000_000L;

  private final Brokers brokers;
  private final Topics topics;
  private final Consumer<String> lines;
  private final LogTopic log;
  private final Map<TopicPartition, Long> done;
  private final Map<TopicPartition, Long> ends;
  private final Function<ConsumerRecord<byte[], byte[]>, Progress> progress;
  private final VarintWriter body = new VarintWriter();
  private long writtenMillis;
  private long reportedNanos = System.nanoTime();

  LogConversion(Brokers brokers, Topics topics, Consumer<String> lines) {
    this.brokers = brokers;
    this.topics = topics;
    this.lines = lines;
    log = new LogTopic(brokers, topics);
    done = new Journal(brokers, topics).read();
    ends = brokers.ends(topics.progress(), topics.triggers(), topics.triggerBatches());
    progress = brokers.decoder(Progress.class, (record, millis) -> checked(record));
  }

  /** Whether a plugin of an earlier release has written what no conversion has read. */
  boolean isNeeded() {
    return ends.entrySet().stream()
        .filter(end -> end.getKey().topic().equals(topics.progress()))
        .anyMatch(
            end -> end.getValue() > done.getOrDefault(end.getKey(), done.isEmpty() ? -1L : 0L));
  }

  /** {@code logInUse} says that an app has read the log, whose offsets must then stay. */
  void run(boolean logInUse) {
    boolean anew = done.isEmpty() && (!logInUse || brokers.has(topics.converting()));
    lines.accept("Converting the triggers of an earlier release into " + topics.intake() + ".");
    long logEnd = log.end();
    if (anew) {
      log.setAside();
      requireLogEnd(logEnd);
      log.replace();
      logEnd = 0;
    }
    LogJoin join;
    try (OrderedWriter out = new OrderedWriter(brokers, topics.intake())) {
      join = anew ? mergeWithAside(out) : append(out);
      logEnd += out.finish();
    }
    requireLogEnd(logEnd);
    if (anew) {
      log.handToConnectors();
    }
    Map<TopicPartition, Long> reached = new HashMap<>(ends);
    reached.put(log.partition(), logEnd);
    new Journal(brokers, topics).write(reached);
    report(join);
  }

  private LogJoin mergeWithAside(OrderedWriter out) {
    LogJoin join = join(out, sources(record -> record));
    Map<TopicPartition, Long> asideEnds = brokers.ends(topics.converting());
    if (asideEnds.isEmpty()) {
      throw new FailureException(
          "a broker does not know %s yet; run 'ticks convert' again."
              .formatted(topics.converting()));
    }
    // The new plugin writes to the trigger topics too.
    brokers.forEach(topics.converting(), Map.of(), brokers::entry, join::know);
    var aside = brokers.read(topics.converting(), Map.of(), asideEnds, record -> record).get(0);
    while (aside.peek() != null) {
      var record = aside.take();
      join.runUntil(record.timestamp());
      out.write(stamp(record.timestamp()), record.key(), record.value(), record.headers());
    }
    join.runUntil(Long.MAX_VALUE);
    return join;
  }

  private LogJoin append(OrderedWriter out) {
    // The new plugin's triggers may have outlived their records in the log.
    Set<Long> sessions = new HashSet<>();
    brokers.forEach(topics.progress(), done, progress, record -> sessions.add(record.getSession()));
    LogJoin join =
        join(
            out,
            sources(
                record ->
                    sessions.contains(record.stream().session())
                        ? record
                        : new OldTriggers(record.stream(), 0, true, List.of())));
    brokers.forEach(topics.intake(), done, brokers::entry, join::know);
    join.runUntil(Long.MAX_VALUE);
    return join;
  }

  private List<Source<OldTriggers>> sources(Function<OldTriggers, OldTriggers> filter) {
    var singles = brokers.decoder(Trigger.class, OldTriggers::of).andThen(filter);
    var batches = brokers.decoder(TriggerBatch.class, OldTriggers::of).andThen(filter);
    List<Source<OldTriggers>> sources =
        new ArrayList<>(brokers.read(topics.triggers(), done, ends, singles));
    sources.addAll(brokers.read(topics.triggerBatches(), done, ends, batches));
    return sources;
  }

  private LogJoin join(OrderedWriter out, List<Source<OldTriggers>> sources) {
    return new LogJoin(
        brokers.read(topics.progress(), done, ends, progress),
        sources,
        (entry, millis) ->
            out.write(
                stamp(millis), "0".getBytes(UTF_8), frame(entry), List.of(LogTopic.CONVERTED)));
  }

  private byte[] frame(LogEntry entry) {
    entry.write(body.clear());
    return brokers.wire.frame(
        topics.intake(), IntakeRecord.getClassSchema(), body.bytes(), body.length());
  }

  /** The timestamp of the next record. As a broker's, it goes neither back nor past the present. */
  private long stamp(long millis) {
    writtenMillis = Math.max(writtenMillis, Math.min(millis, System.currentTimeMillis()));
    if (System.nanoTime() - reportedNanos > REPORT_NANOS) {
      reportedNanos = System.nanoTime();
      lines.accept("Converted up to " + Instant.ofEpochMilli(writtenMillis) + ".");
    }
    return writtenMillis;
  }

  private static Progress checked(Progress record) {
    LogSegment segment = LogSegment.of(record, true, new byte[0]);
    if (record.getSession() <= 0 || segment.triggers() < 0 || segment.firstSequence() < 0) {
      throw new ForeignRecordException("its session or counts are impossible");
    }
    return record;
  }

  private void requireLogEnd(long expected) {
    if (log.end() != expected) {
      throw new FailureException(Conversion.connectorRuns(topics.intake()));
    }
  }

  private void report(LogJoin join) {
    lines.accept("Converted %d triggers.".formatted(join.triggers));
    if (join.loose > 0) {
      lines.accept(
          "%d of them were in no whole segment, so cameras keep all around them."
              .formatted(join.loose));
    }
    if (join.gone > 0) {
      lines.accept(
          "%s names %d more, which the trigger topics no longer have."
              .formatted(topics.progress(), join.gone));
    }
  }
}
