package io.ticks.demo;

import io.ticks.array.InvalidFileException;
import io.ticks.client.RecordKind;
import io.ticks.client.TopicReader;
import io.ticks.schemas.Coincidence;
import io.ticks.schemas.Incident;
import io.ticks.schemas.Trigger;
import io.ticks.schemas.Verdict;
import io.ticks.stack.LocalStack;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.apache.avro.generic.IndexedRecord;
import org.apache.avro.specific.SpecificRecord;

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
  private final List<Verdict> verdicts = new ArrayList<>();
  private long lost;
  private long uncompared;

  /** Starts to read the stack's topics. Start the boards after this. */
  public Demo(LocalStack stack, Consumer<String> messages) {
    this.stack = stack;
    var types =
        RecordKind.types(
            stack.cluster().topics(),
            RecordKind.TRIGGERS,
            RecordKind.COINCIDENCES,
            RecordKind.VERDICTS,
            RecordKind.INCIDENTS);
    reader = TopicReader.open(stack.cluster(), types, false, messages);
  }

  /**
   * Reads until the boards have finished or it is {@code stopping}, stops their observations, and
   * reads on until the topics are quiet.
   *
   * @param view given the coincidences as they come
   */
  public DemoResult run(
      DemoBoards boards,
      DemoObservations observations,
      BooleanSupplier stopping,
      Consumer<List<Coincidence>> view)
      throws IOException, InterruptedException, InvalidFileException {
    while (!boards.finished() && !stopping.getAsBoolean()) {
      advance(boards, view);
    }
    RecordDigest expected = boards.finish();
    observations.stop();
    long newsNanos = System.nanoTime();
    while (true) {
      if (advance(boards, view)) {
        newsNanos = System.nanoTime();
      }
      DemoResult outcome = new DemoResult(expected, found, lost, uncompared, boards.cameras());
      boolean complete = outcome.agrees() && !boards.awaitsVerdicts();
      if (System.nanoTime() - newsNanos > (complete ? QUIET_IF_AGREED : QUIET_IF_NOT).toNanos()) {
        return outcome;
      }
    }
  }

  /**
   * Takes in the next records, and says whether a trigger, coincidence or verdict was among them.
   */
  private boolean advance(DemoBoards boards, Consumer<List<Coincidence>> view)
      throws InterruptedException {
    long before = found.triggers();
    long untilNanos = boards.comparedUntilNanos();
    for (SpecificRecord record : reader.poll(POLL)) {
      take(record, untilNanos);
    }
    boolean news = found.triggers() > before || !fresh.isEmpty() || !verdicts.isEmpty();
    view.accept(List.copyOf(fresh));
    fresh.clear();
    if (!verdicts.isEmpty()) {
      boards.apply(verdicts);
      verdicts.clear();
    }
    stack.requireRunning();
    return news;
  }

  private void take(IndexedRecord record, long comparedUntilNanos) {
    if (record instanceof Trigger trigger) {
      found.add(trigger);
    } else if (record instanceof Coincidence coincidence) {
      if (coincidence.getTaiSeconds() * 1_000_000_000 + coincidence.getNanoseconds()
          < comparedUntilNanos) {
        found.add(coincidence);
      } else {
        uncompared++;
      }
      fresh.add(coincidence);
    } else if (record instanceof Verdict verdict) {
      verdicts.add(verdict);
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
