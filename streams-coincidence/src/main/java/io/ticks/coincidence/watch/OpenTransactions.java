package io.ticks.coincidence.watch;

import static io.ticks.coincidence.watch.Answers.get;

import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.ListTransactionsOptions;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.admin.TransactionListing;
import org.apache.kafka.clients.admin.TransactionState;
import org.apache.kafka.common.IsolationLevel;
import org.apache.kafka.common.TopicPartition;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Finds open transactions, past which no reader of committed records can go. */
public final class OpenTransactions {
  private static final Logger LOG = LoggerFactory.getLogger(OpenTransactions.class);

  /** A running instance commits every second, and a killed one's session lasts longer than this. */
  static final long ABANDONED_MILLIS = 4000;

  private record Blocked(long offset, long sinceMillis) {}

  /** A transaction that has kept readers at one offset for so long. */
  record Hanging(TopicPartition partition, long offset, long millis) {
    String describe() {
      return "A transaction has been open at offset %d of %s for %d s, and nothing after it can be read. If its producer has gone, run: kafka-transactions.sh --bootstrap-server BROKER abort --topic %s --partition %d --start-offset %d"
          .formatted(
              offset, partition, millis / 1000, partition.topic(), partition.partition(), offset);
    }
  }

  private final Admin admin;

  private final Pattern ownId;
  private Map<TopicPartition, Blocked> blocked = Map.of();

  public OpenTransactions(Admin admin, String applicationId) {
    this.admin = admin;

    // Streams names a thread's producer after the application, its process and its number.
    ownId = Pattern.compile(Pattern.quote(applicationId) + "-[0-9a-f-]{36}-\\d+");
  }

  /**
   * Aborts those of the app's transactions that have been open for so long. The next instance
   * cannot start before they end, and the broker would take up to 20 s over it.
   */
  public void abortOlderThan(long millis) {
    ListTransactionsOptions open =
        new ListTransactionsOptions()
            .filterStates(List.of(TransactionState.ONGOING))
            .filterOnDuration(millis);
    for (TransactionListing listing : get(admin.listTransactions(open).all())) {
      if (ownId.matcher(listing.transactionalId()).matches()) {
        LOG.info("Aborting the transaction of {}, which has gone", listing.transactionalId());
        get(admin.fenceProducers(List.of(listing.transactionalId())).all());
      }
    }
  }

  /** The one that has been open longest in these topics, by a clock that only goes forward. */
  Optional<Hanging> oldest(List<String> topics, long nowMillis) {
    List<TopicPartition> partitions = InputEnds.partitions(admin, topics);
    Map<TopicPartition, Long> ends =
        InputEnds.offsets(admin, partitions, OffsetSpec.latest(), IsolationLevel.READ_UNCOMMITTED);
    Map<TopicPartition, Blocked> now = new HashMap<>();
    InputEnds.offsets(admin, partitions, OffsetSpec.latest(), IsolationLevel.READ_COMMITTED)
        .forEach(
            (partition, stable) -> {
              Blocked before = blocked.get(partition);
              if (stable < ends.getOrDefault(partition, 0L)) {
                boolean same = before != null && before.offset() == stable;
                now.put(
                    partition, before != null && same ? before : new Blocked(stable, nowMillis));
              }
            });
    blocked = now;
    return now.entrySet().stream()
        .map(
            e ->
                new Hanging(
                    e.getKey(), e.getValue().offset(), nowMillis - e.getValue().sinceMillis()))
        .max(Comparator.comparingLong(Hanging::millis));
  }
}
