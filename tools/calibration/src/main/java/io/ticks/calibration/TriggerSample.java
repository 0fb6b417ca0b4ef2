package io.ticks.calibration;

import io.ticks.array.Target;
import io.ticks.array.Telescope;
import io.ticks.protocol.TriggerClass;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/** The stamps from which delays are measured: the first of a file that can come from showers. */
public final class TriggerSample {
  public static final int MAX_TRIGGERS = 4_000_000;

  private static final int TIME_SAMPLE_STRIDE = 31;
  private static final long NANOS_PER_SECOND = 1_000_000_000;

  private final List<Long> someStamps = new ArrayList<>();
  private final Map<Integer, LongStream.Builder> stamps = new HashMap<>();
  private int size;

  public void add(int telescopeId, long taiNanos, boolean timeValid, int spi) {
    // Pedestals and flashers are periodic, or have timing of their own.
    TriggerClass kind = TriggerClass.of(spi);
    if (hasRoom() && timeValid && (kind == TriggerClass.PHYSICS || kind == TriggerClass.UNKNOWN)) {
      stamps.computeIfAbsent(telescopeId, id -> LongStream.builder()).add(taiNanos);
      if (size++ % TIME_SAMPLE_STRIDE == 0) {
        someStamps.add(taiNanos);
      }
    }
  }

  /** The middle of the sample's time, which a few wild stamps do not move. */
  public OptionalLong middleNanos() {
    return someStamps.stream()
        .mapToLong(Long::longValue)
        .sorted()
        .skip(someStamps.size() / 2)
        .findFirst();
  }

  public boolean hasRoom() {
    return size < MAX_TRIGGERS;
  }

  /**
   * Gives up a telescope's distinct stamps, ascending, corrected for geometry but not for delay.
   */
  public long[] take(Telescope telescope, @Nullable Target pointing) {
    LongStream.Builder own = stamps.remove(telescope.id());
    if (own == null) {
      return new long[0];
    }
    long[] times = own.build().sorted().toArray();
    if (pointing != null) {
      addLeads(times, telescope, pointing);
    }
    return IntStream.range(0, times.length)
        .filter(i -> i == 0 || times[i] != times[i - 1])
        .mapToLong(i -> times[i])
        .toArray();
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
