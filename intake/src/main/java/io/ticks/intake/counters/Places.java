package io.ticks.intake.counters;

import io.ticks.protocol.Bunch;

/** Where a datagram lies in its board's count. The values wrap, so compare only differences. */
public final class Places {
  private Places() {}

  static int readoutBefore(Bunch bunch) {
    return bunch.size() == 0
        ? (int) bunch.tailerReadoutCounter()
        : (int) bunch.readoutCounter(0) - (bunch.busy(0) ? 0 : 1);
  }

  static int busyBefore(Bunch bunch) {
    return bunch.size() == 0
        ? (int) bunch.tailerBusyCounter()
        : (int) bunch.busyCounter(0) - (bunch.busy(0) ? 1 : 0);
  }

  /** The sum of both counters before the datagram's first trigger. */
  public static int placeBefore(Bunch bunch) {
    return readoutBefore(bunch) + busyBefore(bunch);
  }

  /** The sum of both counters at the datagram's last trigger. */
  public static int placeAfter(Bunch bunch) {
    return bunch.size() == 0 ? placeBefore(bunch) : place(bunch, bunch.size() - 1);
  }

  static int place(Bunch bunch, int index) {
    return (int) (bunch.readoutCounter(index) + bunch.busyCounter(index));
  }

  public static boolean isStandby(Bunch bunch) {
    return bunch.size() == 0 && !bunch.running();
  }
}
