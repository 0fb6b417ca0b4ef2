package io.ticks.conversion;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.ticks.schemas.Topics;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.AlterConfigOp;
import org.apache.kafka.clients.admin.Config;
import org.apache.kafka.clients.admin.ConfigEntry;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.config.ConfigResource;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.internals.RecordHeader;

/**
 * Makes the log anew, so that old records can come first, with their own timestamps. By those the
 * app waits for connectors, the tools seek and the broker deletes.
 */
record LogTopic(Brokers brokers, Topics topics) {
  /** Marks a record of the log that a conversion wrote, and that another can write again. */
  static final Header CONVERTED = new RecordHeader("ticks.converted", new byte[0]);

  private static final String TIMESTAMP_TYPE = "message.timestamp.type";
  private static final String RETENTION = "retention.ms";

  TopicPartition partition() {
    return new TopicPartition(topics.intake(), 0);
  }

  long end() {
    return brokers.ends(topics.intake()).getOrDefault(partition(), 0L);
  }

  /** Copies what connectors have written to {@link Topics#converting}, unless it is there. */
  void setAside() {
    String aside = topics.converting();
    if (!brokers.has(aside)) {
      brokers.create(
          topic(
              aside,
              1,
              Map.of(TIMESTAMP_TYPE, "CreateTime", RETENTION, "-1", "retention.bytes", "-1")));
    }
    long[] last = {-1, -1};
    brokers.forEach(
        aside,
        Map.of(),
        record -> record,
        record -> {
          last[0] =
              Long.parseLong(
                  new String(record.headers().lastHeader(CONVERTED.key()).value(), UTF_8));
          last[1] = Math.max(last[1], record.timestamp());
        });
    try (OrderedWriter out = new OrderedWriter(brokers, aside)) {
      brokers.forEach(
          topics.intake(),
          Map.of(),
          record -> record,
          record -> {
            // A log that has been made anew gives its offsets out again, but at later times.
            boolean copied = record.offset() <= last[0] && record.timestamp() <= last[1];
            if (!copied && record.headers().lastHeader(CONVERTED.key()) == null) {
              byte[] offset = Long.toString(record.offset()).getBytes(UTF_8);
              out.write(
                  record.timestamp(),
                  record.key(),
                  record.value(),
                  record.headers().add(CONVERTED.key(), offset));
            }
          });
      out.finish();
    }
  }

  /** Replaces it by an empty one, which keeps records for as long as the old topics do. */
  void replace() {
    Map<String, String> settings = new HashMap<>();
    config(topics.intake()).entries().stream()
        .filter(entry -> entry.source() == ConfigEntry.ConfigSource.DYNAMIC_TOPIC_CONFIG)
        .forEach(entry -> settings.put(entry.name(), entry.value()));
    long longestMillis =
        Stream.of(topics.intake(), topics.triggers(), topics.triggerBatches())
            .map(name -> Long.parseLong(config(name).get(RETENTION).value()))
            // For ever is -1.
            .max(Long::compareUnsigned)
            .orElseThrow();
    settings.put(RETENTION, Long.toString(longestMillis));
    settings.put(TIMESTAMP_TYPE, "CreateTime");
    // Connect may have given it further partitions, and the app's changelog then has as many.
    NewTopic anew = topic(topics.intake(), brokers.ends(topics.intake()).size(), settings);
    brokers.delete(topics.intake());
    brokers.create(anew);
  }

  /** Has the broker stamp the records from now on. */
  void handToConnectors() {
    var change =
        new AlterConfigOp(
            new ConfigEntry(TIMESTAMP_TYPE, "LogAppendTime"), AlterConfigOp.OpType.SET);
    Brokers.get(
        brokers
            .admin
            .incrementalAlterConfigs(Map.of(resource(topics.intake()), List.of(change)))
            .all());
  }

  private NewTopic topic(String name, int partitions, Map<String, String> settings) {
    return new NewTopic(name, partitions, brokers.replicas(topics.intake())).configs(settings);
  }

  private Config config(String name) {
    var configs = Brokers.get(brokers.admin.describeConfigs(List.of(resource(name))).all());
    return Objects.requireNonNull(configs.get(resource(name)));
  }

  private static ConfigResource resource(String name) {
    return new ConfigResource(ConfigResource.Type.TOPIC, name);
  }
}
