package io.ticks.stack.repair;

import static java.util.stream.Collectors.toCollection;

import io.ticks.stack.repair.LogTail.TransactionBatch;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.internals.Topic;
import org.apache.kafka.storage.internals.checkpoint.CleanShutdownFileHandler;

/**
 * Takes a lone broker's logs back to the last transaction that all of them have whole.
 *
 * <p>Kafka leaves durability to replicas. With none, a power cut leaves results without the state
 * that made them, state without its results, and transactions that nothing will ever end. The app's
 * results follow from its input alone, so it makes again what is undone here. After a mere kill the
 * logs agree, and nothing is changed.
 */
public final class PowerCutRepair {
  /** How far apart the logs may end. Linux writes a page within about 30 s. */
  public static final Duration REACH = Duration.ofMinutes(1);

  private static final TopicPartition COORDINATOR =
      new TopicPartition(Topic.TRANSACTION_STATE_TOPIC_NAME, 0);
  private static final Pattern FOLDER = Pattern.compile("(.+)-(\\d{1,9})");

  /**
   * What a repair did.
   *
   * @param keptUntilMillis when the last transaction that stays ended, or 0 if none stays
   * @param inputUntilMillis the timestamp of the input's last record, or 0 if it has none
   */
  public record Rollback(long keptUntilMillis, long inputUntilMillis) {}

  private final Path directory;
  private final List<TransactionStep> steps;
  private final Map<Long, TransactionStep> lastSteps;
  private final long sinceMillis;
  private final Map<TopicPartition, LogTail> tails = new HashMap<>();

  /** By producer, the first epoch in which it had read further than its input now goes. */
  private final Map<Long, Short> overread = new HashMap<>();

  private PowerCutRepair(Path directory) throws IOException {
    this.directory = directory;
    steps = TransactionStep.read(files(COORDINATOR), REACH);
    lastSteps = TransactionStep.lastOfEach(steps);
    sinceMillis = steps.isEmpty() ? 0 : steps.get(steps.size() - 1).millis() - REACH.toMillis();
    try (Stream<Path> folders = Files.list(directory)) {
      for (Path folder : folders.filter(Files::isDirectory).toList()) {
        Matcher name = FOLDER.matcher(folder.getFileName().toString());
        if (name.matches() && !name.group(1).equals(Topic.CLUSTER_METADATA_TOPIC_NAME)) {
          var partition = new TopicPartition(name.group(1), Integer.parseInt(name.group(2)));
          tails.put(partition, new LogTail(partition, files(partition), sinceMillis));
        }
      }
    }
    tails.values().forEach(tail -> tail.batches().forEach(this::noteIfOverread));
  }

  /**
   * Repairs the logs in {@code directory} if they disagree.
   *
   * @param input the log of which the app's state holds more than its committed offset shows
   * @param attic a new folder, for all that is taken out of the logs
   */
  public static Optional<Rollback> run(Path directory, TopicPartition input, Path attic)
      throws IOException {
    if (!Files.isDirectory(directory)
        || new CleanShutdownFileHandler(directory.toString()).exists()) {
      return Optional.empty();
    }
    PowerCutRepair repair = new PowerCutRepair(directory);
    return repair.logsAgree() ? Optional.empty() : Optional.of(repair.rollBack(input, attic));
  }

  private void noteIfOverread(TransactionBatch batch) {
    batch
        .read()
        .forEach(
            (partition, offset) -> {
              LogTail tail = tails.get(partition);
              if (tail != null && offset > tail.endOffset()) {
                overread.putIfAbsent(batch.producerId(), batch.epoch());
              }
            });
  }

  private boolean logsAgree() {
    return recentlyPrepared().allMatch(this::isWhole)
        && tails.keySet().stream().allMatch(this::coordinatorKnowsAllOf);
  }

  private Stream<TransactionStep> recentlyPrepared() {
    return steps.stream().filter(step -> step.isPrepared() && step.millis() >= sinceMillis);
  }

  private boolean isWhole(TransactionStep prepared) {
    // A kill can come between the decision and its markers, which the coordinator then writes.
    boolean completing = prepared.equals(lastSteps.get(prepared.producerId()));
    // A topic that is missing was deleted on purpose.
    return prepared.partitions().stream()
            .map(tails::get)
            .filter(Objects::nonNull)
            .allMatch(
                tail -> tail.hasMarkerOf(prepared) || (completing && tail.awaitsMarkerOf(prepared)))
        && prepared.epoch() <= overread.getOrDefault(prepared.producerId(), Short.MAX_VALUE);
  }

  /** Whether all that is open there is in a transaction which the coordinator will end. */
  private boolean coordinatorKnowsAllOf(TopicPartition partition) {
    LogTail tail = tails.get(partition);
    return tail == null
        || tail.after(lastSteps).stream()
            .allMatch(
                batch -> {
                  TransactionStep step = lastSteps.get(batch.producerId());
                  return step != null
                      && step.epoch() == batch.epoch()
                      && step.partitions().contains(partition);
                });
  }

  private Rollback rollBack(TopicPartition input, Path attic) throws IOException {
    LogTail inputTail = tails.get(input);
    long inputMillis = inputTail == null ? 0 : inputTail.endMillis();
    // What the input has lost was written after its last record, so was not read before then.
    long firstUndone =
        recentlyPrepared()
            .filter(step -> !isWhole(step) || (inputTail != null && step.millis() >= inputMillis))
            .mapToLong(TransactionStep::offset)
            .findFirst()
            .orElse(Long.MAX_VALUE);
    Map<Long, TransactionStep> lastKept =
        TransactionStep.lastOfEach(
            steps.stream()
                .filter(step -> step.offset() < firstUndone && !step.isOngoing())
                .toList());
    // This goes first: if the repair is interrupted, the next one finds the rest unaccounted for.
    files(COORDINATOR)
        .setAside(
            steps.stream()
                .filter(
                    step ->
                        step.offset() > lastKept.getOrDefault(step.producerId(), step).offset()
                            || !lastKept.containsKey(step.producerId()))
                .map(TransactionStep::offset)
                .collect(toCollection(TreeSet::new)),
            attic);
    for (Map.Entry<TopicPartition, LogTail> log : tails.entrySet()) {
      files(log.getKey())
          .setAside(
              log.getValue().after(lastKept).stream()
                  .map(TransactionBatch::offset)
                  .collect(toCollection(TreeSet::new)),
              attic);
    }
    long keptMillis = lastKept.values().stream().mapToLong(TransactionStep::millis).max().orElse(0);
    return new Rollback(keptMillis, inputMillis);
  }

  private PartitionFiles files(TopicPartition partition) {
    return new PartitionFiles(directory.resolve(partition.toString()));
  }
}
