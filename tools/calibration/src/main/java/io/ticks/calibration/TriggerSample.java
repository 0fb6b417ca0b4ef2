package io.ticks.calibration;

import io.ticks.array.Target;
import io.ticks.array.Telescope;
import io.ticks.protocol.TriggerClass;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The stamps from which delays are measured: those that can come from showers. Of a run that has
 * too many it keeps whole seconds, spread evenly, so that a clock's change shows wherever it lies.
 */
public final class TriggerSample {
  /** The measurement holds about four copies of these, and must fit a heap of 64 MiB. */
  static final int MAX_TRIGGERS = 1_000_000;

  private static final long NANOS_PER_SECOND = 1_000_000_000;

  /** Multiples of the golden ratio leave the most even gaps, however many are taken. */
  private static final long GOLDEN = 0x9E3779B97F4A7C15L;

  private long[] stamps = new long[1 << 10];
  private int[] telescopeIds = new int[stamps.length];
  private int size;
  private long offered;
  private long highestRank = Long.MAX_VALUE;
  private boolean full;

  public void add(int telescopeId, long taiNanos, boolean timeValid, int spi) {
    // Pedestals and flashers are periodic, or have timing of their own.
    TriggerClass kind = TriggerClass.of(spi);
    if (full || !timeValid || (kind != TriggerClass.PHYSICS && kind != TriggerClass.UNKNOWN)) {
      return;
    }
    offered++;
    if (size > 0 && rank(taiNanos) > highestRank) {
      return;
    }
    if (size == stamps.length) {
      stamps = Arrays.copyOf(stamps, Math.min(MAX_TRIGGERS, 4 * size));
      telescopeIds = Arrays.copyOf(telescopeIds, stamps.length);
    }
    stamps[size] = taiNanos;
    telescopeIds[size++] = telescopeId;
    while (size == MAX_TRIGGERS && !full) {
      thin();
    }
  }

  /** Seconds of high rank are dropped first. The first trigger's never is. */
  private long rank(long taiNanos) {
    return ((taiNanos / NANOS_PER_SECOND - stamps[0] / NANOS_PER_SECOND) * GOLDEN) >>> 1;
  }

  private void thin() {
    long limit = Arrays.stream(stamps, 0, size).map(this::rank).max().orElseThrow() / 8 * 7;
    long left = Arrays.stream(stamps, 0, size).filter(stamp -> rank(stamp) <= limit).count();
    // At a million triggers a second there is no room for a choice of seconds.
    full = left == size || left < size / 4;
    if (!full) {
      highestRank = limit;
      int kept = 0;
      for (int i = 0; i < size; i++) {
        if (rank(stamps[i]) <= limit) {
          stamps[kept] = stamps[i];
          telescopeIds[kept++] = telescopeIds[i];
        }
      }
      size = kept;
    }
  }

  /** The middle of the sample's time, which a few wild stamps do not move. */
  public OptionalLong middleNanos() {
    int stride = size / 1000 + 1;
    long[] some = IntStream.range(0, size / stride).mapToLong(i -> stamps[i * stride]).toArray();
    return Arrays.stream(some).sorted().skip(some.length / 2).findFirst();
  }

  /** Whether more triggers can change the sample. */
  public boolean hasRoom() {
    return !full;
  }

  /** What was left out, if anything was. */
  Optional<String> shortfall() {
    if (full) {
      return Optional.of(
          "only %s triggers from the start are used, so a later change of a clock is not seen."
              .formatted(size));
    }
    return size == offered
        ? Optional.empty()
        : Optional.of(
            "%s of the %s triggers are used, in whole seconds from all over the run."
                .formatted(size, offered));
  }

  /**
   * Gives up each telescope's distinct stamps, ascending, corrected for geometry but not for delay.
   */
  Map<Integer, long[]> take(List<Telescope> telescopes, @Nullable Target pointing) {
    Map<Integer, long[]> taken = new HashMap<>();
    for (Telescope telescope : telescopes) {
      long[] times =
          IntStream.range(0, size)
              .filter(i -> telescopeIds[i] == telescope.id())
              .mapToLong(i -> stamps[i])
              .toArray();
      Arrays.sort(times);
      if (pointing != null) {
        addLeads(times, telescope, pointing);
      }
      taken.put(telescope.id(), distinct(times));
    }
    stamps = new long[1];
    telescopeIds = new int[1];
    size = 0;
    return taken;
  }

  private static long[] distinct(long[] sorted) {
    int kept = 0;
    for (long time : sorted) {
      if (kept == 0 || time != sorted[kept - 1]) {
        sorted[kept++] = time;
      }
    }
    return kept == sorted.length ? sorted : Arrays.copyOf(sorted, kept);
  }

  private static void addLeads(long[] times, Telescope telescope, Target pointing) {
    for (int i = 0; i < times.length; ) {
      long second = times[i] / NANOS_PER_SECOND;
      long middleNanos = second * NANOS_PER_SECOND + NANOS_PER_SECOND / 2;
      long lead = pointing.directionAt(middleNanos).leadNanos(telescope);
      for (; i < times.length && times[i] / NANOS_PER_SECOND == second; i++) {
        times[i] += lead;
      }
    }
    Arrays.sort(times);
  }
}
