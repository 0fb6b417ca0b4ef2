package io.ticks.archive.render;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.PropertyNamingStrategies;
import io.ticks.archive.model.ObservationReport;

/** A report for programs: one object, on one line. */
public final class JsonReport {
  private JsonReport() {}

  public static String of(ObservationReport report) {
    try {
      return new ObjectMapper()
              .setPropertyNamingStrategy(PropertyNamingStrategies.SNAKE_CASE)
              .writeValueAsString(report)
          + "\n";
    } catch (JsonProcessingException e) {
      throw new IllegalStateException("a report holds something that has no JSON", e);
    }
  }
}
