package io.ticks.intake.ordering;

import io.ticks.intake.counters.Places;
import io.ticks.protocol.Bunch;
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

  static HeldDatagram of(Bunch bunch, byte[] data, int offset, int length, long arrivalMillis) {
    return new HeldDatagram(
        Arrays.copyOfRange(data, offset, offset + length),
        arrivalMillis,
        Places.placeBefore(bunch),
        Places.placeAfter(bunch),
        (int) bunch.bunchCounter(),
        bunch.size() == 0 ? -1 : bunch.taiNanos(bunch.size() - 1),
        Places.isStandby(bunch));
  }

  /** Orders datagrams of one run as they were sent. Differences, because the counters wrap. */
  static int inSendingOrder(HeldDatagram a, HeldDatagram b) {
    if (a.placeBefore != b.placeBefore) {
      return Integer.signum(a.placeBefore - b.placeBefore);
    }
    if (a.placeAfter != b.placeAfter) {
      return Integer.signum(a.placeAfter - b.placeAfter);
    }
    return Integer.signum(a.bunchCounter - b.bunchCounter);
  }

  boolean heartbeat() {
    return lastStampNanos < 0;
  }
}
