package io.ticks.coincidence;

import static java.nio.charset.StandardCharsets.UTF_8;

import org.apache.kafka.common.serialization.Serde;
import org.apache.kafka.common.serialization.Serdes;

/**
 * The key of a record on its way out of a processor. Only the number is written, as text.
 *
 * @param topic a public topic, or empty for a packet to an engine
 * @param number a telescope, a subarray or a slice partition
 */
record Destination(String topic, int number) {
  static Destination engine(int slicePartition) {
    return new Destination("", slicePartition);
  }

  static Serde<Destination> serde() {
    return Serdes.serdeFrom(
        (topic, key) -> Integer.toString(key.number).getBytes(UTF_8),
        (topic, bytes) -> engine(Integer.parseInt(new String(bytes, UTF_8))));
  }

  boolean isEngine() {
    return topic.isEmpty();
  }
}
