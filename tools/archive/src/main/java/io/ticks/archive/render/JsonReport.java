package io.ticks.archive.render;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.PropertyNamingStrategies;
import io.ticks.archive.model.ObservationReport;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Optional;

/** A report for programs: one object, on one line. */
public final class JsonReport {
  private static final ObjectMapper JSON =
      new ObjectMapper()
          .setPropertyNamingStrategy(PropertyNamingStrategies.SNAKE_CASE)
          .disable(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES);

  private JsonReport() {}

  public static String of(ObservationReport report) {
    try {
      return JSON.writeValueAsString(report) + "\n";
    } catch (JsonProcessingException e) {
      throw new IllegalStateException("a report holds something that has no JSON", e);
    }
  }

  /** The report in a file, if that holds one. */
  public static Optional<ObservationReport> read(Path file) {
    try {
      return Optional.ofNullable(JSON.readValue(file.toFile(), ObservationReport.class))
          .filter(report -> report.timeline() != null && report.total() != null);
    } catch (IOException e) {
      return Optional.empty();
    }
  }
}
