package io.ticks.intake.counters;

import static io.ticks.intake.counters.CounterValues.LOW_BITS_PERIOD;

import io.ticks.protocol.Bunch;
import io.ticks.protocol.BunchDecoder;
import io.ticks.protocol.MalformedBunchException;

/**
 * A decoded datagram whose counters and seconds have been checked against each other, and by {@link
 * CounterRun#complete} against what came before. It is meant to be reused.
 *
 * <p>A <i>place</i> is the sum of the two counters. Places wrap, so compare only differences.
 */
public final class CheckedBunch {
  private static final long NANOS_PER_SECOND = 1_000_000_000L;

  /** A step this far back is likelier than the skip of nearly 256 that has the same low bits. */
  private static final int SHORT_STEP_BACK = 16;

  final CounterValues readouts = new CounterValues(false);
  final CounterValues busies = new CounterValues(true);

  private final Bunch fields = new Bunch();
  private boolean regular;
  private boolean thinned;
  private long datedSecond;

  public void decode(byte[] data, int offset, int length) throws MalformedBunchException {
    BunchDecoder.decode(data, offset, length, fields);
    datedSecond = -1;
    boolean readoutsRegular = readouts.read(fields);
    regular = busies.read(fields) && readoutsRegular;
    thinned = !regular && Throttle.thinned(this);
    if (!regular && !thinned) {
      findStepsBack(readouts);
      findStepsBack(busies);
    }
  }

  /** The decoder reads each step as forward, which puts all before a step back 256 too low. */
  private void findStepsBack(CounterValues counter) {
    for (int i = 1; i < size(); i++) {
      int excess = counter.excess(i);
      boolean aroundOneOddTrigger =
          excess >= LOW_BITS_PERIOD / 2
              && (excess + counter.excess(i - 1) == LOW_BITS_PERIOD
                  || excess + counter.excess(i + 1) == LOW_BITS_PERIOD);
      if (aroundOneOddTrigger
          || (excess >= LOW_BITS_PERIOD - SHORT_STEP_BACK && !mayBeThrottledBefore(i))) {
        counter.shiftBefore(i, LOW_BITS_PERIOD);
      }
    }
  }

  /** The datagram as decoded. Take the triggers' counters and seconds from this class instead. */
  public Bunch fields() {
    return fields;
  }

  public int size() {
    return fields.size();
  }

  public boolean isHeartbeat() {
    return fields.size() == 0;
  }

  public boolean isStandby() {
    return isHeartbeat() && !fields.running();
  }

  /** The bunch counter. It wraps, so compare only differences. */
  public int number() {
    return (int) fields.bunchCounter();
  }

  public int placeBefore() {
    return readouts.before() + busies.before();
  }

  public int placeAfter() {
    return readouts.after() + busies.after();
  }

  public long readoutCounter(int index) {
    return Integer.toUnsignedLong(readouts.at(index));
  }

  public long busyCounter(int index) {
    return Integer.toUnsignedLong(busies.at(index));
  }

  /** Whether the counters count just its triggers, from the first to the last. */
  public boolean isRegular() {
    return regular;
  }

  /** The read-out counts with no trigger just before this one; negative for a step back. */
  public int readoutExcess(int index) {
    return readouts.excess(index);
  }

  /** The busy counts with no trigger just before this one; negative for a step back. */
  public int busyExcess(int index) {
    return busies.excess(index);
  }

  /** Whether the throttle may have acted just before this index, which may be the size. */
  public boolean mayBeThrottledBefore(int index) {
    return thinned || Throttle.filledFast(this, index);
  }

  public long second(int index) {
    long decoded = fields.taiSeconds(index);
    return datedSecond < 0 ? decoded : datedSecond + ((decoded - datedSecond + 2) & 3) - 2;
  }

  public long stampNanos(int index) {
    return second(index) * NANOS_PER_SECOND + fields.nanoseconds(index);
  }

  /** Whether it has only busy triggers, of whose second just the low 2 bits are known. */
  public boolean secondUncertain() {
    return fields.secondUncertain() && datedSecond < 0;
  }

  /** Gives the second of the first trigger. */
  void date(long second) {
    datedSecond = second;
  }
}
