package io.ticks.coincidence.task;

import org.apache.kafka.streams.processor.api.Processor;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.jspecify.annotations.Nullable;

/** Adapts an {@link OpenTask} to Streams, which closes and opens it again after a failed commit. */
final class LogProcessor implements Processor<byte[], byte[], Destination, byte[]> {

  private final Wiring wiring;

  /** None in a task of a further partition, which no connector writes to. */
  private @Nullable OpenTask task;

  LogProcessor(Wiring wiring) {
    this.wiring = wiring;
  }

  @Override
  public void init(ProcessorContext<Destination, byte[]> context) {
    if (context.taskId().partition() == 0) {
      SideReader reader = new SideReader(wiring.config());
      try {
        task = new OpenTask(wiring, context, reader);
      } catch (RuntimeException e) {
        reader.close();
        throw e;
      }
    }
  }

  @Override
  public void process(Record<byte[], byte[]> record) {
    if (task != null) {
      task.take(record);
    }
  }

  @Override
  public void close() {
    if (task != null) {
      task.close();
      task = null;
    }
  }
}
