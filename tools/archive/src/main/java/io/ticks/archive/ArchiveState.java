package io.ticks.archive;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.PropertyNamingStrategies;
import io.ticks.archive.export.PendingFile;
import io.ticks.archive.model.ObservationReport.Moment;
import io.ticks.engine.model.ScheduledObservation;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;

/**
 * How far an archive has come, as its folder's {@code state.json} has it.
 *
 * @param logId names the log that {@code nextOffset} is in, since a cluster may be made anew
 * @param nextOffset the first record of the log that is in no piece yet
 * @param lastMillis the time of the record before that one, by which it is known again
 * @param piecesUntilMillis the log's time up to which pieces are written
 * @param untilMillis every record before this time has a lasting copy, observations' too
 * @param done the observations that need no more work, as {@link #key}s, each with why it has no
 *     folder, or else empty
 */
public record ArchiveState(
    String logId,
    long nextOffset,
    long lastMillis,
    long piecesUntilMillis,
    long untilMillis,
    Map<String, String> done) {
  /** The archive's name in the data folder of a local stack. */
  public static final String FOLDER = "archive";

  private static final String FILE = "state.json";
  private static final ObjectMapper JSON =
      new ObjectMapper().setPropertyNamingStrategy(PropertyNamingStrategies.SNAKE_CASE);

  /**
   * Every trigger, coincidence and verdict whose Kafka timestamp is below this has a lasting copy.
   */
  public static long archivedUntilMillis(Path directory) {
    return read(directory).untilMillis();
  }

  /** With no readable file the archive begins again, and finds the folders that it has written. */
  static ArchiveState read(Path directory) {
    try {
      return JSON.readValue(directory.resolve(FILE).toFile(), ArchiveState.class);
    } catch (IOException e) {
      return new ArchiveState("", 0, 0, 0, 0, Map.of());
    }
  }

  /** A cluster that is made anew may use an id again, so the start is part of it. */
  static String key(ScheduledObservation observation) {
    return observation.obsId() + " " + Moment.of(observation.settings().startNanos()).utc();
  }

  void write(Path directory) {
    PendingFile.write(directory.resolve(FILE), JSON.valueToTree(this) + "\n");
  }
}
