package io.ticks.coincidence;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.apache.kafka.streams.processor.Cancellable;
import org.apache.kafka.streams.processor.PunctuationType;
import org.apache.kafka.streams.processor.Punctuator;
import org.apache.kafka.streams.processor.api.ProcessorContext;

/**
 * A processor's punctuators, to be cancelled when it closes. Streams keeps them when it revives a
 * task after a failed commit, and they would go on working with the state that was given up.
 */
final class Schedules {
  private final List<Cancellable> running = new ArrayList<>();

  void every(ProcessorContext<?, ?> context, Duration interval, Punctuator action) {
    running.add(context.schedule(interval, PunctuationType.WALL_CLOCK_TIME, action));
  }

  void cancel() {
    running.forEach(Cancellable::cancel);
    running.clear();
  }
}
