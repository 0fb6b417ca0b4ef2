package io.ticks.coincidence;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;
import org.junit.jupiter.api.Test;

class BundleTest {
  private static final TopicPartition TRIGGERS = new TopicPartition("ticks.triggers", 2);
  private static final TopicPartition PACKETS =
      new TopicPartition(CoincidenceTopology.slicesTopic("ticks-coincidence"), 0);

  private final ConsumerRecords<byte[], byte[]> polled =
      new ConsumerRecords<>(
          Map.of(TRIGGERS, records(TRIGGERS), PACKETS, records(PACKETS)),
          Map.of(TRIGGERS, new OffsetAndMetadata(11), PACKETS, new OffsetAndMetadata(10)));

  private static List<ConsumerRecord<byte[], byte[]>> records(TopicPartition partition) {
    return List.of(
        new ConsumerRecord<>(partition.topic(), partition.partition(), 7, null, new byte[3]),
        new ConsumerRecord<>(partition.topic(), partition.partition(), 9, null, null));
  }

  @Test
  void aCommitNamesTheFirstOffsetWhileABundleWaitsAndTheConsumersNextOnceItIsDone() {
    ConsumerRecords<byte[], byte[]> bundled = Bundle.all(polled);

    assertThat(bundled.records(TRIGGERS)).extracting(ConsumerRecord::offset).containsExactly(7L);
    assertThat(bundled.nextOffsets()).isEqualTo(polled.nextOffsets());
    assertThat(Bundle.in(bundled.records(TRIGGERS).get(0).headers()).records())
        .containsExactlyElementsOf(polled.records(TRIGGERS));
  }

  @Test
  void anEnginesPacketsStayAsTheyAre() {
    assertThat(Bundle.all(polled).records(PACKETS))
        .containsExactlyElementsOf(polled.records(PACKETS));
  }
}
