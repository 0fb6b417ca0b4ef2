package io.ticks.gateway.history;

import java.util.ArrayDeque;
import org.jspecify.annotations.Nullable;

/** One telescope's recent verdicts, in the order in which they came. */
public final class VerdictHistory {
  /** What a verdict costs beside its list, in listed triggers. */
  private static final int OVERHEAD = 16;

  private record Arrival(StretchVerdict verdict, long millis) {}

  public final SteadyRate rate = new SteadyRate();

  private final ArrayDeque<Arrival> arrivals = new ArrayDeque<>();
  private final int maxListed;
  private long listed;

  // The last answer, and the stamps for which it holds. Neighbours mostly share a verdict.
  private @Nullable StretchVerdict found;
  private long foundFromNanos;
  private long foundToNanos;
  private long shiftNanos;

  public VerdictHistory(int maxListed) {
    this.maxListed = maxListed;
  }

  public void add(StretchVerdict verdict, long nowMillis) {
    arrivals.add(new Arrival(verdict, nowMillis));
    rate.add(verdict);
    listed += OVERHEAD + verdict.listed();
    foundToNanos = foundFromNanos;
    while (listed > maxListed) {
      removeOldest();
    }
  }

  /** The first verdict whose stretch holds a stamp: the one that a camera on Kafka would obey. */
  public @Nullable StretchVerdict find(long stampNanos) {
    if (stampNanos >= foundFromNanos && stampNanos < foundToNanos) {
      return found;
    }
    found = null;
    foundFromNanos = Long.MIN_VALUE;
    foundToNanos = Long.MAX_VALUE;
    for (Arrival arrival : arrivals) {
      StretchVerdict verdict = arrival.verdict();
      if (verdict.endNanos() <= stampNanos) {
        shiftNanos = verdict.endNanos() > foundFromNanos ? verdict.idShiftNanos() : shiftNanos;
        foundFromNanos = Math.max(foundFromNanos, verdict.endNanos());
      } else if (verdict.startNanos() > stampNanos) {
        foundToNanos = Math.min(foundToNanos, verdict.startNanos());
      } else {
        foundFromNanos = Math.max(foundFromNanos, verdict.startNanos());
        foundToNanos = Math.min(foundToNanos, verdict.endNanos());
        found = verdict;
        shiftNanos = verdict.idShiftNanos();
        break;
      }
    }
    return found;
  }

  /** What is added to a stamp for its own event id: by its verdict, or else the one before. */
  public long idShiftNanos(long stampNanos) {
    find(stampNanos);
    return shiftNanos;
  }

  public void removeBefore(long millis) {
    while (!arrivals.isEmpty() && arrivals.getFirst().millis() < millis) {
      removeOldest();
    }
  }

  private void removeOldest() {
    listed -= OVERHEAD + arrivals.removeFirst().verdict().listed();
    foundToNanos = foundFromNanos;
  }
}
