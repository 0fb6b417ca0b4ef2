package io.ticks.client;

import io.ticks.schemas.internal.registry.ConfluentSettings;
import io.ticks.schemas.internal.registry.WireFormats;
import java.util.Map;
import java.util.TreeMap;

/** The converter entries of a connector's configuration. */
final class ConverterSettings {
  private static final String VALUE = "value.converter";

  private ConverterSettings() {}

  /**
   * The entries that make the connector reach the registry as a client with these properties does.
   * They include the registry's secrets, and none of Kafka's.
   */
  static Map<String, String> of(Map<String, String> clientProperties) {
    Map<String, String> settings = new TreeMap<>();
    settings.put("key.converter", "org.apache.kafka.connect.storage.StringConverter");
    if (WireFormats.selectsConfluent(clientProperties)) {
      settings.put(VALUE, "io.confluent.connect.avro.AvroConverter");
      // Without this it adds connect.* properties, and its schemas differ from the .avsc files.
      settings.put(VALUE + ".connect.meta.data", "false");
      // Its default strategy makes a request of its own, whose failure Connect does not retry.
      settings.put(
          VALUE + ".value.subject.name.strategy",
          "io.confluent.kafka.serializers.subject.TopicNameStrategy");
      // It throws a retriable exception when the registry times out.
      settings.put("errors.retry.timeout", "-1");
      settings.put("errors.retry.delay.max.ms", "1000");
    } else {
      settings.put(VALUE, "io.ticks.connector.TicksAvroConverter");
    }
    clientProperties.forEach(
        (key, value) -> {
          if (ConfluentSettings.includes(key)) {
            settings.put(VALUE + "." + key, value);
          }
        });
    return settings;
  }
}
