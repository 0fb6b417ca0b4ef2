package io.ticks.coincidence.task;

import io.ticks.coincidence.model.AppSettings;
import io.ticks.coincidence.model.StreamsSettings;
import io.ticks.coincidence.watch.Answers;
import io.ticks.coincidence.watch.OpenTransactions;
import io.ticks.schemas.internal.registry.WireFormat;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Map;
import java.util.Optional;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.RemoveMembersFromConsumerGroupOptions;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.GroupState;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.StringSerializer;

/**
 * Replaces the app's state by the order to build it anew from an offset of the log. The app then
 * publishes only those results that their topics lack.
 */
public final class StateRebuild {
  /** A result is published after its triggers arrived, by clocks that agree well within this. */
  private static final long CLOCK_MARGIN_MILLIS = 15_000;

  /** What was open where the log ends is decided within so many more records. */
  private static final long OPEN_RECORDS = 750;

  private StateRebuild() {}

  /** No instance may be running, and the topics must exist. */
  public static void from(
      long offset, AppSettings settings, Map<String, Object> config, Admin admin, WireFormat wire) {
    TopicPartition log = new TopicPartition(settings.topics().intake(), 0);
    String group = settings.applicationId();
    try (SideReader reader = new SideReader(config);
        var producer =
            new KafkaProducer<>(
                StreamsSettings.forAlerts(config),
                new StringSerializer(),
                new ByteArraySerializer())) {
      long end = reader.ends(List.of(log), SideReader.PATIENCE).getOrDefault(log, 0L);
      long first = Math.min(end, Math.max(offset, reader.start(log)));
      LongSummaryStatistics arrivals = new LongSummaryStatistics();
      InputRecords records = new InputRecords(wire, reportedByTheApp -> {});
      reader.read(
          log,
          first,
          Math.min(end, first + OPEN_RECORDS),
          record ->
              Optional.ofNullable(records.ofLog(record))
                  .ifPresent(
                      entry ->
                          entry.segments().forEach(each -> arrivals.accept(each.arrivalMillis()))));
      long sinceMillis =
          Math.max(
              0, Math.min(System.currentTimeMillis(), arrivals.getMin()) - CLOCK_MARGIN_MILLIS);
      Mark mark = new Mark(first, 0, new Mark.Rebuild(sinceMillis, end + OPEN_RECORDS));

      // An instance that was killed stays a member for a while, and its transaction open.
      if (Answers.get(admin.listGroups().all()).stream()
          .anyMatch(
              each ->
                  each.groupId().equals(group)
                      && !each.groupState().equals(Optional.of(GroupState.EMPTY)))) {
        Answers.get(
            admin
                .removeMembersFromConsumerGroup(group, new RemoveMembersFromConsumerGroupOptions())
                .all());
      }
      new OpenTransactions(admin, group).abortOlderThan(0);
      Answers.get(
          admin.alterConsumerGroupOffsets(group, Map.of(log, new OffsetAndMetadata(first))).all());
      var noSnapshot =
          producer.send(new ProducerRecord<>(settings.changelogTopic(), 0, StoredState.KEY, null));
      var marked =
          producer.send(new ProducerRecord<>(settings.changelogTopic(), 0, Mark.KEY, mark.bytes()));
      Answers.get(noSnapshot);
      Answers.get(marked);
    }
  }
}
