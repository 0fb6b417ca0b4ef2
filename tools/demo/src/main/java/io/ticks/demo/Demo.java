package io.ticks.demo;

import io.ticks.array.InvalidFileException;
import io.ticks.client.Batches;
import io.ticks.client.RecordKind;
import io.ticks.client.TopicReader;
import io.ticks.schemas.Coincidence;
import io.ticks.schemas.Incident;
import io.ticks.schemas.Trigger;
import io.ticks.stack.LocalStack;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.apache.avro.generic.IndexedRecord;

/** Runs boards against a local stack, and checks that Kafka then holds just what it should. */
public final class Demo implements AutoCloseable {
  private static final Duration POLL = Duration.ofMillis(100);

  /** How long the topics must stay quiet before we believe that nothing more will come. */
  private static final Duration QUIET_IF_AGREED = Duration.ofMillis(700);

  private static final Duration QUIET_IF_NOT = Duration.ofSeconds(15);

  private final LocalStack stack;
  private final TopicReader reader;
  private final RecordDigest found = new RecordDigest();
  private final List<Coincidence> fresh = new ArrayList<>();
  private long lost;

  /** Starts to read the stack's topics. Start the boards after this. */
  public Demo(LocalStack stack, Consumer<String> messages) {
    this.stack = stack;
    var types =
        RecordKind.types(
            stack.cluster().topics(),
            RecordKind.TRIGGERS,
            RecordKind.COINCIDENCES,
            RecordKind.INCIDENTS);
    reader = TopicReader.open(stack.cluster(), types, false, messages);
  }

  /**
   * Reads until the boards have finished or it is {@code stopping}, and then until the topics are
   * quiet.
   *
   * @param view given the coincidences as they come
   */
  public DemoResult run(
      DemoBoards boards, BooleanSupplier stopping, Consumer<List<Coincidence>> view)
      throws IOException, InterruptedException, InvalidFileException {
    while (!boards.finished() && !stopping.getAsBoolean()) {
      advance(view);
    }
    RecordDigest expected = boards.finish();
    long newsNanos = System.nanoTime();
    while (true) {
      if (advance(view)) {
        newsNanos = System.nanoTime();
      }
      DemoResult outcome = new DemoResult(expected, found, lost);
      if (System.nanoTime() - newsNanos
          > (outcome.agrees() ? QUIET_IF_AGREED : QUIET_IF_NOT).toNanos()) {
        return outcome;
      }
    }
  }

  /** Takes in the next records, and says whether a trigger or coincidence was among them. */
  private boolean advance(Consumer<List<Coincidence>> view) throws InterruptedException {
    long before = found.triggers() + found.coincidences();
    reader.poll(POLL).forEach(record -> Batches.singles(record).forEach(this::take));
    view.accept(List.copyOf(fresh));
    fresh.clear();
    stack.requireRunning();
    return found.triggers() + found.coincidences() > before;
  }

  private void take(IndexedRecord record) {
    if (record instanceof Trigger trigger) {
      found.add(trigger);
    } else if (record instanceof Coincidence coincidence) {
      found.add(coincidence);
      fresh.add(coincidence);
    } else if (record instanceof Incident incident) {
      lost +=
          switch (incident.getKind().toString()) {
            case "lost" -> incident.getTriggers();
            case "recovered" -> -incident.getTriggers();
            default -> 0;
          };
    }
  }

  @Override
  public void close() {
    reader.close();
  }
}
