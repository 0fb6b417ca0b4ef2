package io.ticks.coincidence;

import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.Consumer;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.header.internals.RecordHeaders;

/**
 * The packets of one router for one engine. They may skip the repartition topic only once the
 * engine has read the last one that went through it, or they would overtake that.
 */
final class PacketLink {
  /** The header that names a packet in the topic. */
  static final String MARK = "mark";

  /** Sends a packet through the repartition topic. */
  interface Topic {
    void send(byte[] packet, Headers headers);
  }

  private final Topic topic;
  private final Deque<byte[]> held = new ArrayDeque<>();
  private long heldBytes;
  private long mark = ThreadLocalRandom.current().nextLong();
  private boolean caughtUp;

  PacketLink(Topic topic) {
    this.topic = topic;
  }

  void add(byte[] packet) {
    held.add(packet);
    heldBytes += packet.length;
  }

  long heldBytes() {
    return heldBytes;
  }

  /** Tells it of a mark that the engine has read from the topic. */
  void arrived(long read) {
    caughtUp |= read == mark;
  }

  /** Gives the engine what it holds, if it may, and says whether there was any. */
  boolean handTo(Consumer<byte[]> engine) {
    if (!caughtUp || held.isEmpty()) {
      return false;
    }
    while (!held.isEmpty()) {
      engine.accept(held.remove());
    }
    heldBytes = 0;
    return true;
  }

  /** Sends what it holds through the topic. */
  void sendHeld() {
    while (!held.isEmpty()) {
      caughtUp = false;
      byte[] name = ByteBuffer.allocate(Long.BYTES).putLong(++mark).array();
      topic.send(held.remove(), new RecordHeaders().add(MARK, name));
    }
    heldBytes = 0;
  }
}
