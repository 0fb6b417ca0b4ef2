package io.ticks.coincidence;

import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.streams.processor.StateRestoreListener;

/** What one instance's stream threads show of their work to the threads that watch them. */
final class Activity implements StateRestoreListener {
  private static final long RECENT_MILLIS = 20_000;

  private record Clock(int partition, Set<Integer> subarrays) {}

  /** Whether each open engine has finished, by its partition. */
  private final Map<Integer, Boolean> engines = new ConcurrentHashMap<>();

  private final Map<Clock, Long> furthestMillis = new HashMap<>();

  /** The engines that have got on since {@link #work} last rose. */
  private final Set<Integer> advanced = new HashSet<>();

  private long work;
  private volatile long restoredMillis = Long.MIN_VALUE / 2;
  private volatile long registryWaitMillis = Long.MIN_VALUE / 2;
  private volatile long inputEndMillis;

  /** A clock that only goes forward. */
  static long nowMillis() {
    return System.nanoTime() / 1_000_000;
  }

  void engineOpened(int partition) {
    engines.put(partition, false);
  }

  /** An engine is about to commit. {@code finished} says that it has nothing left to decide. */
  synchronized void engineWorked(
      int partition, Map<Set<Integer>, Long> workedMillis, boolean finished) {
    engines.put(partition, finished);
    workedMillis.forEach(
        (subarrays, millis) -> {
          Clock clock = new Clock(partition, subarrays);
          // Work that is done again after a failed commit does not count.
          if (millis > furthestMillis.getOrDefault(clock, 0L)) {
            furthestMillis.put(clock, millis);
            advanced.add(partition);
          }
        });
    if (advanced.containsAll(engines.keySet())) {
      advanced.clear();
      work++;
    }
  }

  void engineClosed(int partition) {
    engines.remove(partition);
  }

  boolean hasEngine() {
    return !engines.isEmpty();
  }

  /** Rises whenever all of its engines have got on. */
  synchronized long work() {
    return work;
  }

  /** Says that no connector has published since this time of the app's clock. */
  void inputEndedAt(long wallMillis) {
    inputEndMillis = wallMillis;
  }

  /** 0 unless the input has ended. */
  long inputEndMillis() {
    return inputEndMillis;
  }

  boolean hasFinished(int partitions) {
    return engines.values().stream().filter(finished -> finished).count() == partitions;
  }

  void waitingForRegistry() {
    registryWaitMillis = nowMillis();
  }

  /** What the instance has just been waiting for that a restart would not mend, or empty. */
  String patientCause() {
    return nowMillis() - registryWaitMillis < RECENT_MILLIS
        ? "It is waiting for the schema registry."
        : nowMillis() - restoredMillis < RECENT_MILLIS ? "It is restoring its state." : "";
  }

  @Override
  public void onRestoreStart(TopicPartition partition, String store, long start, long end) {}

  @Override
  public void onBatchRestored(TopicPartition partition, String store, long end, long count) {
    restoredMillis = nowMillis();
  }

  @Override
  public void onRestoreEnd(TopicPartition partition, String store, long count) {}
}
