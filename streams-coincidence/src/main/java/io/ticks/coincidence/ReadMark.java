package io.ticks.coincidence;

import java.util.List;
import java.util.function.Consumer;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/** Tells when a task has processed all that some of its partitions held at a known time. */
final class ReadMark {
  /** A partition, and the offset after the last record that the task has processed from it. */
  static final class Position {
    final TopicPartition partition;
    long next;

    Position(String topic, int partition) {
      this.partition = new TopicPartition(topic, partition);
    }

    /** Moves past a record if it is of this topic, and says whether it was. */
    boolean advance(String topic, long offset) {
      boolean mine = partition.topic().equals(topic);
      next = mine ? offset + 1 : next;
      return mine;
    }
  }

  private final List<Position> positions;
  private final ReadPositions consumer;
  private final Consumer<InputEnds.Snapshot> read;
  private InputEnds.@Nullable Snapshot goal;
  private long readMillis;

  ReadMark(List<Position> positions, ReadPositions consumer, Consumer<InputEnds.Snapshot> read) {
    positions.forEach(position -> consumer.begin(position.partition));
    this.consumer = consumer;
    this.positions = positions;
    this.read = read;
  }

  void check(InputEnds.Snapshot latest) {
    // Under load the latest ends are always out of reach, so an older goal is kept until it is met.
    InputEnds.Snapshot met = hasRead(latest) ? latest : goal != null && hasRead(goal) ? goal : null;
    if (met != null && met.wallMillis() != readMillis) {
      readMillis = met.wallMillis();
      read.accept(met);
    }
    if (met != null || goal == null) {
      goal = latest;
    }
  }

  private boolean hasRead(InputEnds.Snapshot snapshot) {
    for (Position position : positions) {
      long end = snapshot.unreadEnds().getOrDefault(position.partition, 0L);
      if (position.next < end && consumer.readUpTo(position.partition, position.next) < end) {
        return false;
      }
    }
    return true;
  }
}
