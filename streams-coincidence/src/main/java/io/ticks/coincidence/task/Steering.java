package io.ticks.coincidence.task;

import io.ticks.engine.ResumableEngine;
import io.ticks.schemas.AppStart;
import io.ticks.schemas.Observation;
import io.ticks.schemas.Pointing;
import io.ticks.schemas.Topics;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.apache.kafka.common.TopicPartition;

/**
 * Reads the pointings, the observations and the starts of earlier apps into the engine. Each takes
 * effect a second after it was published, so the engine must have it by then, live as in a later
 * run. Streams promises no such order between topics, so they are read here, to their known ends.
 */
final class Steering {
  /** Less than a record's notice, with room for the time between two brokers' answers. */
  private static final long FRESH_MILLIS = 800;

  final TopicPartition log;
  long pointingOffset;
  long observationOffset;

  private final TopicPartition pointings;
  private final TopicPartition observations;
  private final TopicPartition starts;
  private final SideReader reader;
  private final InputRecords records;
  private final ResumableEngine engine;
  private long startOffset;
  private long logEnd;
  private long readAtTimestamp;

  Steering(Topics topics, SideReader reader, InputRecords records, ResumableEngine engine) {
    log = new TopicPartition(topics.intake(), 0);
    pointings = new TopicPartition(topics.pointing(), 0);
    observations = new TopicPartition(topics.observations(), 0);
    starts = new TopicPartition(topics.appStarts(), 0);
    this.reader = reader;
    this.records = records;
    this.engine = engine;
  }

  /** Makes sure that the engine has all that may bear on this record of the log. */
  void readFor(long offset, long timestamp) {
    if (offset >= logEnd && Math.abs(timestamp - readAtTimestamp) >= FRESH_MILLIS) {
      readAll(SideReader.PATIENCE);
      readAtTimestamp = timestamp;
    }
  }

  /** Reads all that has been committed. */
  void readAll(Duration patience) {
    Map<TopicPartition, Long> ends =
        reader.ends(List.of(log, pointings, observations, starts), patience);
    // Each offset moves with each record, in case the reading fails halfway.
    reader.read(
        starts,
        startOffset,
        ends.getOrDefault(starts, 0L),
        record -> {
          records.take(record, AppStart.getClassSchema(), engine::recorded);
          startOffset = record.offset() + 1;
        });
    reader.read(
        pointings,
        pointingOffset,
        ends.getOrDefault(pointings, 0L),
        record -> {
          records.<Pointing>take(
              record,
              Pointing.getClassSchema(),
              pointing -> engine.pointing(pointing, record.timestamp()));
          pointingOffset = record.offset() + 1;
        });
    reader.read(
        observations,
        observationOffset,
        ends.getOrDefault(observations, 0L),
        record -> {
          records.<Observation>take(
              record,
              Observation.getClassSchema(),
              change -> engine.observation(change, record.timestamp()));
          observationOffset = record.offset() + 1;
        });
    startOffset = ends.getOrDefault(starts, 0L);
    pointingOffset = ends.getOrDefault(pointings, 0L);
    observationOffset = ends.getOrDefault(observations, 0L);
    logEnd = ends.getOrDefault(log, 0L);
  }

  /** Where the log ended when they were last read. */
  long logEnd() {
    return logEnd;
  }
}
