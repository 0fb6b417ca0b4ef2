package io.ticks.coincidence.model;

import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import org.apache.kafka.clients.admin.AdminClientConfig;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.common.utils.Utils;
import org.apache.kafka.streams.StreamsConfig;
import org.apache.kafka.streams.processor.LogAndSkipOnInvalidTimestamp;

/** The app's Kafka settings: its tuned defaults, under whatever the user gives. */
public final class StreamsSettings {
  private StreamsSettings() {}

  public static Map<String, Object> of(AppSettings settings) {
    Map<String, Object> config = new HashMap<>();
    config.put("application.id", settings.applicationId());
    config.put("processing.guarantee", StreamsConfig.EXACTLY_ONCE_V2);
    // The task asks for commits sooner than this while it keeps up.
    config.put("commit.interval.ms", 500);
    // A record that is not ours may have no timestamp.
    config.put("default.timestamp.extractor", LogAndSkipOnInvalidTimestamp.class);
    config.put("consumer.max.partition.fetch.bytes", 4 << 20);
    // A killed instance holds up its tasks for this long.
    config.put("consumer.session.timeout.ms", 7000);
    // A second instance follows the state, so that it need not read it all when it takes over.
    config.put("num.standby.replicas", 1);

    config.put("consumer.heartbeat.interval.ms", 1000);
    // Let the kernel size the socket buffers: the defaults cost many system calls a batch.
    config.put("consumer.receive.buffer.bytes", -1);
    config.put("producer.send.buffer.bytes", -1);
    config.put("producer.batch.size", 512 << 10);
    // Nothing can be read before the commit, and that sends whatever still lingers.
    config.put("producer.linger.ms", 200);
    config.put("producer.max.request.size", 4 << 20);
    // Nearly every entry of the changelog is replaced within seconds. Small segments let the
    // broker compact it soon, which keeps a restore short. Confluent Cloud is said to take no less.
    config.put("topic.segment.bytes", 50 << 20);
    config.put("topic.delete.retention.ms", 600_000);
    settings
        .properties()
        .forEach(
            (key, value) -> {
              // A prefixed default would win over the user's plain key.
              config.remove("consumer." + key);
              config.remove("producer." + key);
            });
    config.putAll(settings.properties());
    return config;
  }

  public static Map<String, Object> forAdmin(Map<String, Object> config) {
    return forClient(config, "admin.", AdminClientConfig.configNames());
  }

  /** For a producer outside the app's transactions, whose records must not linger. */
  public static Map<String, Object> forAlerts(Map<String, Object> config) {
    Map<String, Object> producer = forClient(config, "producer.", ProducerConfig.configNames());
    producer.remove(ProducerConfig.TRANSACTIONAL_ID_CONFIG);
    producer.put(ProducerConfig.LINGER_MS_CONFIG, 0);
    return producer;
  }

  /** For a consumer in no group, which reads what is committed and waits for nothing more. */
  public static Map<String, Object> forSideReader(Map<String, Object> config) {
    Map<String, Object> consumer = forClient(config, "consumer.", ConsumerConfig.configNames());
    consumer.keySet().removeIf(key -> key.startsWith("group."));
    consumer.put(ConsumerConfig.ENABLE_AUTO_COMMIT_CONFIG, false);
    consumer.put(ConsumerConfig.ALLOW_AUTO_CREATE_TOPICS_CONFIG, false);
    consumer.put(ConsumerConfig.AUTO_OFFSET_RESET_CONFIG, "earliest");
    consumer.put(ConsumerConfig.ISOLATION_LEVEL_CONFIG, "read_committed");
    consumer.put(ConsumerConfig.FETCH_MAX_WAIT_MS_CONFIG, 1);
    consumer.computeIfPresent(ConsumerConfig.CLIENT_ID_CONFIG, (key, id) -> id + "-side");
    return consumer;
  }

  private static Map<String, Object> forClient(
      Map<String, Object> config, String prefix, Set<String> names) {
    Map<String, Object> client = new HashMap<>(config);
    client.putAll(Utils.entriesWithPrefix(config, prefix));
    client.keySet().removeIf(key -> !names.contains(key) && !key.startsWith("config.providers."));
    return client;
  }
}
