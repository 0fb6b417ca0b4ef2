package io.ticks.demo;

import io.ticks.schemas.Coincidence;
import io.ticks.schemas.Trigger;
import java.util.List;

/**
 * Triggers and coincidences, counted and fingerprinted. Two tallies of the same records agree in
 * whatever order they came, so a run of any length is compared in constant memory.
 */
public final class RecordDigest {
  private static final long NANOS_PER_SECOND = 1_000_000_000;

  private long triggers;
  private long triggerPrint;
  private long coincidences;
  private long coincidencePrint;

  void trigger(int telescopeId, long taiNanos, long readoutCounter, long busyCounter) {
    triggers++;
    triggerPrint += mix(mix(mix(mix(0, telescopeId), taiNanos), readoutCounter), busyCounter);
  }

  void add(Trigger trigger) {
    trigger(
        trigger.getTelescopeId(),
        trigger.getTaiSeconds() * NANOS_PER_SECOND + trigger.getNanoseconds(),
        trigger.getReadoutCounter(),
        trigger.getBusyCounter());
  }

  void coincidence(int subarray, long taiNanos, List<Integer> telescopeIds) {
    coincidences++;
    long print = mix(mix(0, subarray), taiNanos);
    for (int id : telescopeIds) {
      print = mix(print, id);
    }
    coincidencePrint += print;
  }

  void add(Coincidence coincidence) {
    coincidence(
        coincidence.getSubarray(),
        coincidence.getTaiSeconds() * NANOS_PER_SECOND + coincidence.getNanoseconds(),
        coincidence.getTelescopeIds());
  }

  public long triggers() {
    return triggers;
  }

  public long coincidences() {
    return coincidences;
  }

  public boolean sameTriggers(RecordDigest other) {
    return triggers == other.triggers && triggerPrint == other.triggerPrint;
  }

  boolean sameCoincidences(RecordDigest other) {
    return coincidences == other.coincidences && coincidencePrint == other.coincidencePrint;
  }

  // SplitMix64's output function.
  private static long mix(long print, long value) {
    long z = print + value + 0x9E3779B97F4A7C15L;
    z = (z ^ (z >>> 30)) * 0xBF58476D1CE4E5B9L;
    z = (z ^ (z >>> 27)) * 0x94D049BB133111EBL;
    return z ^ (z >>> 31);
  }
}
