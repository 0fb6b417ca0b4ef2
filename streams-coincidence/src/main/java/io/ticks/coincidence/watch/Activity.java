package io.ticks.coincidence.watch;

import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.streams.processor.StateRestoreListener;

/** What one instance's task shows of its work to the threads that watch it. */
public final class Activity implements StateRestoreListener {
  private static final long RECENT_MILLIS = 20_000;

  private volatile boolean hasEngine;
  private volatile boolean inputEnded;
  private volatile boolean finished;
  private volatile long restoredMillis = Long.MIN_VALUE / 2;
  private volatile long registryWaitMillis = Long.MIN_VALUE / 2;
  private long furthestOffset = -1;
  private long latestTimestamp;
  private long work;

  /** A clock that only goes forward. */
  public static long nowMillis() {
    return System.nanoTime() / 1_000_000;
  }

  public void engineOpened() {
    finished = false;
    hasEngine = true;
  }

  /**
   * The engine has taken a record of its boards. One that it takes again after a failed commit does
   * not count.
   */
  public synchronized void took(long offset, long timestamp) {
    if (offset > furthestOffset || timestamp > latestTimestamp) {
      furthestOffset = offset;
      latestTimestamp = Math.max(latestTimestamp, timestamp);
      work++;
    }
  }

  public void engineClosed() {
    hasEngine = false;
  }

  boolean hasEngine() {
    return hasEngine;
  }

  /** Rises whenever the engine gets on. */
  synchronized long work() {
    return work;
  }

  /** Says that no connector publishes any more. */
  public void endInput() {
    inputEnded = true;
  }

  public boolean hasInputEnded() {
    return inputEnded;
  }

  /** Says that the engine has decided all, since the input ended. */
  public void finished() {
    finished = true;
  }

  public boolean hasFinished() {
    return finished;
  }

  public void waitingForRegistry() {
    registryWaitMillis = nowMillis();
  }

  boolean waitsForRegistry() {
    return nowMillis() - registryWaitMillis < RECENT_MILLIS;
  }

  /** What the instance has just been waiting for that a restart would not mend, or empty. */
  String patientCause() {
    return waitsForRegistry()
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
