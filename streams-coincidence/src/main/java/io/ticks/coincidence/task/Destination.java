package io.ticks.coincidence.task;

import static java.nio.charset.StandardCharsets.UTF_8;

/** Where a record goes. Its key is a telescope's or a subarray's number, as text. */
record Destination(String topic, byte[] key) {
  Destination(String topic, int number) {
    this(topic, Integer.toString(number).getBytes(UTF_8));
  }
}
