package io.ticks.coincidence.task;

import io.ticks.engine.model.IncidentReports;
import org.apache.kafka.common.TopicPartition;

/** Says why Streams has begun to read the log elsewhere than at the app's {@link Mark}. */
record OffsetChecks(TopicPartition log, SideReader reader, IncidentReports reports) {
  void compare(Mark mark, long offset, long timestamp) {
    long next = mark.nextOffset();
    if (mark.covers(offset, timestamp)) {
      report(
          "offsets_reset",
          "The app's consumer offsets have expired or been reset to offset %d of %s. It has decided all before %d, and goes on from there. To run a night again, use --results-prefix."
              .formatted(offset, log, next));
    } else if (next != Mark.NONE && next < offset) {
      long from = Math.max(next, reader.start(log));
      if (from > next) {
        report(
            "input_lost",
            "Kafka deleted %d records of %s before the app read them. Their coincidences are lost, and cameras keep all of that time. Raise the topic's retention."
                .formatted(from - next, log));
      }
      if (from < offset) {
        report(
            "offsets_reset",
            "The app's consumer offsets have been reset, so it passes over offsets %d up to %d of %s. Cameras keep all of that time. To find its coincidences, run it again with --results-prefix."
                .formatted(from, offset, log));
      }
    }
  }

  private void report(String kind, String message) {
    reports.addApart(kind, message, System.currentTimeMillis());
  }
}
