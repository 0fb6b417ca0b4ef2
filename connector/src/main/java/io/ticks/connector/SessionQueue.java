package io.ticks.connector;

import io.ticks.connector.internal.records.SourceOffsets;
import io.ticks.connector.internal.records.UnacknowledgedRecords;
import io.ticks.connector.internal.udp.OpenSockets;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.kafka.connect.source.SourceRecord;

/**
 * All that one task has to publish, in order: the records that earlier tasks gave to Connect in
 * vain, the rest of their sessions, and then its own session.
 */
final class SessionQueue {
  private final UnacknowledgedRecords unacknowledged = new UnacknowledgedRecords();
  private final List<SourceRecord> again = new ArrayList<>();
  private final Deque<TaskSession> earlier = new ArrayDeque<>();
  private final TaskSession own;

  /** By telescope, the offset at which the first session of the queue begins. */
  private final Map<Integer, Map<String, ?>> offsets;

  private final Set<Integer> exact = new HashSet<>();

  // A task that Connect has given up on may still poll when its successor starts.
  private volatile boolean receiving = true;

  /**
   * Starts to receive. If that fails, the predecessors are left as they were.
   *
   * @param stored the offsets that Connect has, by telescope
   * @param predecessors queues that have stopped receiving, and whose rest this one publishes
   */
  SessionQueue(
      TicksSourceConfig config,
      Map<Integer, Map<String, ?>> stored,
      List<SessionQueue> predecessors,
      OpenSockets open) {
    long lastNumber = stored.values().stream().mapToLong(SourceOffsets::session).max().orElse(0);
    for (SessionQueue predecessor : predecessors) {
      lastNumber = Math.max(lastNumber, predecessor.sessionNumber());
    }
    own = new TaskSession(config, lastNumber, open);
    offsets = new HashMap<>(stored);
    predecessors.forEach(predecessor -> predecessor.moveTo(this));
    shareBuffer();
  }

  private synchronized void moveTo(SessionQueue successor) {
    successor.again.addAll(unacknowledged.takeAll());
    successor.again.addAll(again);
    successor.earlier.addAll(earlier);
    successor.earlier.add(own);
    successor.offsets.putAll(offsets);
    successor.exact.addAll(exact);
  }

  /** The next records for Connect, perhaps none. */
  synchronized List<SourceRecord> poll() throws InterruptedException {
    List<SourceRecord> records = receiving ? next() : List.of();
    unacknowledged.addAll(records);
    return records;
  }

  private List<SourceRecord> next() throws InterruptedException {
    if (!again.isEmpty()) {
      List<SourceRecord> records = new ArrayList<>(again);
      again.clear();
      return records;
    }
    while (!earlier.isEmpty()) {
      TaskSession first = earlier.element();
      first.resume(offsets, exact);
      List<SourceRecord> records = first.pollRest();
      shareBuffer();
      if (!records.isEmpty()) {
        return records;
      }
      offsets.putAll(first.offsets());
      exact.addAll(first.offsets().keySet());
      earlier.remove();
    }
    own.resume(offsets, exact);
    return own.poll();
  }

  /** However often the task restarts, its sessions together stay within one buffer's size. */
  private void shareBuffer() {
    own.buffer().reserve(earlier.stream().mapToLong(session -> session.buffer().heldBytes()).sum());
  }

  /** Stops receiving, and leaves the sockets open. Later calls do nothing. */
  void handOver(OpenSockets open) {
    receiving = false;
    own.handOver(open);
  }

  /** Stops receiving, and frees the ports. */
  void closeSockets() {
    try (OpenSockets open = new OpenSockets()) {
      handOver(open);
    }
  }

  synchronized boolean hasPublished() {
    return unacknowledged.anyWasAcknowledged();
  }

  long sessionNumber() {
    return own.number();
  }

  TicksSourceConfig config() {
    return own.config();
  }
}
