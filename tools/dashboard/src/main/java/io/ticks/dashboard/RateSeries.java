package io.ticks.dashboard;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.NavigableMap;
import java.util.OptionalDouble;
import java.util.TreeMap;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/** A rate for each of the last seconds, summed from reports whose periods do not line up. */
final class RateSeries {
  static final int SECONDS = 300;

  /** The newest seconds lack the reports that are still on their way. */
  private static final int UNSETTLED_SECONDS = 2;

  private final NavigableMap<Long, Double> rates = new TreeMap<>();

  /** Adds a rate that held for a period, to each second by its share of it. */
  void add(long endMillis, long periodMillis, double rateHz) {
    long startMillis = endMillis - Math.min(periodMillis, SECONDS * 1000L);
    long last = Math.floorDiv(endMillis - 1, 1000);
    if (!rates.isEmpty() && last < rates.lastKey() - 2 * SECONDS) {
      // The host's clock was set back.
      rates.clear();
    }
    for (long second = Math.floorDiv(startMillis, 1000); second <= last; second++) {
      long overlap =
          Math.min(endMillis, second * 1000 + 1000) - Math.max(startMillis, second * 1000);
      rates.merge(second, rateHz * overlap / 1000, Double::sum);
    }
    if (!rates.isEmpty()) {
      rates.headMap(rates.lastKey() - SECONDS - UNSETTLED_SECONDS).clear();
    }
  }

  /** The newest second that is complete, or 0. */
  long settledSecond() {
    return rates.isEmpty() ? 0 : rates.lastKey() - UNSETTLED_SECONDS;
  }

  /** The rate in a second, unless reports cover that second only in part. */
  @Nullable Double at(long second) {
    return meanUpTo(second, 1);
  }

  /** The mean over those of some seconds that reports cover in full, to four digits. */
  @Nullable Double meanUpTo(long last, int seconds) {
    OptionalDouble mean =
        LongStream.rangeClosed(last - seconds + 1, Math.min(last, settledSecond()))
            .filter(second -> rates.subMap(second - 1, second + 2).size() == 3)
            .mapToDouble(second -> rates.getOrDefault(second, 0.0))
            .average();
    return mean.isEmpty()
        ? null
        : BigDecimal.valueOf(mean.getAsDouble()).round(new MathContext(4)).doubleValue();
  }
}
