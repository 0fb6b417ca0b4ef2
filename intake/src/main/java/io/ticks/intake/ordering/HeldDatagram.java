package io.ticks.intake.ordering;

import io.ticks.intake.counters.CheckedBunch;
import java.util.Arrays;

/**
 * A datagram that waits for its turn.
 *
 * @param lastStampNanos the stamp of its last trigger, or -1 for a heartbeat
 */
record HeldDatagram(
    byte[] bytes,
    long arrivalMillis,
    int placeBefore,
    int placeAfter,
    int bunchCounter,
    long lastStampNanos,
    boolean standby) {

  private static final int NEARBY_NUMBERS = 1 << 16;

  static HeldDatagram of(
      CheckedBunch bunch, byte[] data, int offset, int length, long arrivalMillis) {
    return new HeldDatagram(
        Arrays.copyOfRange(data, offset, offset + length),
        arrivalMillis,
        bunch.placeBefore(),
        bunch.placeAfter(),
        bunch.number(),
        bunch.isHeartbeat() ? -1 : bunch.stampNanos(bunch.size() - 1),
        bunch.isStandby());
  }

  /** Orders datagrams of one run as they were sent. Differences, because the counters wrap. */
  static int inSendingOrder(HeldDatagram a, HeldDatagram b) {
    int numbers = a.bunchCounter - b.bunchCounter;
    // A glitch upsets places, but not the bunch counter.
    if (numbers != 0 && numbers > -NEARBY_NUMBERS && numbers < NEARBY_NUMBERS) {
      return Integer.signum(numbers);
    }
    if (a.placeBefore != b.placeBefore) {
      return Integer.signum(a.placeBefore - b.placeBefore);
    }
    if (a.placeAfter != b.placeAfter) {
      return Integer.signum(a.placeAfter - b.placeAfter);
    }
    return Integer.signum(numbers);
  }

  boolean heartbeat() {
    return lastStampNanos < 0;
  }
}
