package io.ticks.client;

import java.util.LinkedHashMap;
import java.util.Map;

/** The settings of Connect itself that a deployment of this connector should carry. */
public final class ConnectorDefaults {
  private ConnectorDefaults() {}

  /** Producer overrides and topic creation, in the order in which to print them. */
  public static Map<String, String> settings() {
    Map<String, String> settings = new LinkedHashMap<>();
    // Connect's producer is not idempotent unless told to be.
    settings.put("producer.override.enable.idempotence", "true");
    settings.put("producer.override.acks", "all");
    // With more, a new partition can accept the second batch before the first, and then refuses
    // the first for ever.
    settings.put("producer.override.max.in.flight.requests.per.connection", "1");
    settings.put("producer.override.linger.ms", "5");
    settings.put("producer.override.batch.size", "524288");
    settings.put("producer.override.send.buffer.bytes", "-1");
    settings.put("topic.creation.default.partitions", "3");
    settings.put("topic.creation.default.replication.factor", "-1");
    settings.put("topic.creation.default.retention.ms", "259200000");
    settings.put("topic.creation.groups", "log");
    settings.put("topic.creation.log.include", ".*[.]intake");
    settings.put("topic.creation.log.partitions", "1");
    settings.put("topic.creation.log.message.timestamp.type", "LogAppendTime");
    return settings;
  }
}
