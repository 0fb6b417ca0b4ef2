package io.ticks.coincidence;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.streams.processor.StateRestoreListener;

/** What one instance's stream threads show of their work to the threads that watch them. */
final class Activity implements StateRestoreListener {
  private static final long RECENT_MILLIS = 20_000;

  private record EngineState(long workedMillis, boolean finished) {}

  private final Map<Integer, EngineState> engines = new ConcurrentHashMap<>();
  private volatile long workedMillis;
  private volatile long restoredMillis = Long.MIN_VALUE / 2;
  private volatile long registryWaitMillis = Long.MIN_VALUE / 2;
  private volatile long inputEndMillis;

  /** A clock that only goes forward. */
  static long nowMillis() {
    return System.nanoTime() / 1_000_000;
  }

  void engineOpened(int partition) {
    engines.put(partition, new EngineState(0, false));
  }

  /** An engine is about to commit. {@code finished} says that it has nothing left to decide. */
  void engineWorked(int partition, long millis, boolean finished) {
    engines.put(partition, new EngineState(millis, finished));
    // Work that is done again after a failed commit does not count.
    long slowest = engines.values().stream().mapToLong(EngineState::workedMillis).min().orElse(0);
    workedMillis = Math.max(workedMillis, slowest);
  }

  void engineClosed(int partition) {
    engines.remove(partition);
  }

  boolean hasEngine() {
    return !engines.isEmpty();
  }

  long workedMillis() {
    return workedMillis;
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
    return engines.values().stream().filter(EngineState::finished).count() == partitions;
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
