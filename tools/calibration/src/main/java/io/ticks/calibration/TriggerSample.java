package io.ticks.calibration;

import io.ticks.array.Direction;
import io.ticks.array.Telescope;
import io.ticks.protocol.TriggerClass;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/** The stamps from which delays are measured: the first of a file that can come from showers. */
public final class TriggerSample {
  public static final int MAX_TRIGGERS = 4_000_000;

  private final Map<Integer, LongStream.Builder> stamps = new HashMap<>();
  private int size;

  public void add(int telescopeId, long taiNanos, boolean timeValid, int spi) {
    // Pedestals and flashers are periodic, or have timing of their own.
    TriggerClass kind = TriggerClass.of(spi);
    if (hasRoom() && timeValid && (kind == TriggerClass.PHYSICS || kind == TriggerClass.UNKNOWN)) {
      stamps.computeIfAbsent(telescopeId, id -> LongStream.builder()).add(taiNanos);
      size++;
    }
  }

  public boolean hasRoom() {
    return size < MAX_TRIGGERS;
  }

  /**
   * Gives up a telescope's distinct stamps, ascending, corrected for geometry but not for delay.
   */
  public long[] take(Telescope telescope, @Nullable Direction pointing) {
    LongStream.Builder own = stamps.remove(telescope.id());
    if (own == null) {
      return new long[0];
    }
    long lead = pointing == null ? 0 : pointing.leadNanos(telescope);
    long[] times = own.build().map(stamp -> stamp + lead).sorted().toArray();
    return IntStream.range(0, times.length)
        .filter(i -> i == 0 || times[i] != times[i - 1])
        .mapToLong(i -> times[i])
        .toArray();
  }
}
