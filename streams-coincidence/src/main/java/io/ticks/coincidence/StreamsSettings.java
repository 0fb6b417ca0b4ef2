package io.ticks.coincidence;

import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import org.apache.kafka.clients.admin.AdminClientConfig;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.common.utils.Utils;
import org.apache.kafka.streams.StreamsConfig;

/** The app's Kafka settings: its tuned defaults, under whatever the user gives. */
final class StreamsSettings {
  private StreamsSettings() {}

  static Map<String, Object> of(AppSettings settings) {
    Map<String, Object> config = new HashMap<>();
    config.put("application.id", settings.applicationId());
    config.put("processing.guarantee", StreamsConfig.EXACTLY_ONCE_V2);
    config.put("commit.interval.ms", CommitPace.LONGEST_MILLIS);
    config.put("poll.ms", 20);
    // The engines put records in order themselves. To wait for empty partitions, Streams would
    // format a log message for every record.
    config.put("max.task.idle.ms", StreamsConfig.MAX_TASK_IDLE_MS_DISABLED);
    config.put("statestore.cache.max.bytes", 0);
    config.put("repartition.purge.interval.ms", 10_000);
    config.put("consumer.fetch.max.wait.ms", 50);
    // A killed instance holds up its tasks for this long.
    config.put("consumer.session.timeout.ms", 7000);
    // A second instance follows the state, so that it need not read it all when it takes over.
    config.put("num.standby.replicas", 1);
    // Partitions that are added are noticed within this time.
    config.put("consumer.metadata.max.age.ms", 5000);
    config.put("consumer.heartbeat.interval.ms", 1000);
    // Let the kernel size the socket buffers: the defaults cost many system calls a batch.
    config.put("consumer.receive.buffer.bytes", -1);
    config.put("producer.send.buffer.bytes", -1);
    config.put("producer.batch.size", 512 << 10);
    // Nothing can be read before the commit, and that sends whatever still lingers.
    config.put("producer.linger.ms", 200);
    config.put("producer.max.request.size", 4 << 20);
    // Nearly every entry of the changelog is deleted within a second. Small segments let the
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

  static Map<String, Object> forAdmin(Map<String, Object> config) {
    return forClient(config, "admin.", AdminClientConfig.configNames());
  }

  /** For a producer outside the app's transactions, whose records must not linger. */
  static Map<String, Object> forAlerts(Map<String, Object> config) {
    Map<String, Object> producer = forClient(config, "producer.", ProducerConfig.configNames());
    producer.remove(ProducerConfig.TRANSACTIONAL_ID_CONFIG);
    producer.put(ProducerConfig.LINGER_MS_CONFIG, 0);
    return producer;
  }

  private static Map<String, Object> forClient(
      Map<String, Object> config, String prefix, Set<String> names) {
    Map<String, Object> client = new HashMap<>(config);
    client.putAll(Utils.entriesWithPrefix(config, prefix));
    client.keySet().removeIf(key -> !names.contains(key) && !key.startsWith("config.providers."));
    return client;
  }
}
