package io.ticks.control;

import io.ticks.protocol.CommandWord;

/** Draws from a board's bunches what they show, and no more. */
final class BunchEvidence {
  private static final long LONGEST_THROTTLE_NANOS =
      CommandWord.THROTTLE_OFF * CommandWord.THROTTLE_TICK_NANOS;

  private static final int ENOUGH_BUNCHES = 100;
  private static final long CLOSE_NANOS = 1000;

  private BunchEvidence() {}

  /** Returns whether the bunches can be read at all. */
  static boolean ofLayout(BunchTally tally, CheckFindings findings) {
    if (tally.malformed + tally.otherFormats + tally.leaps > tally.datagrams / 10) {
      findings.put(
          Assumption.BUNCH_ORDER,
          false,
          "of %s datagrams, %s are no bunch, %s name another format, and in %s the counter leaps"
              .formatted(tally.datagrams, tally.malformed, tally.otherFormats, tally.leaps));
      return false;
    }
    if (tally.counted > 0) {
      findings.put(Assumption.BUNCH_ORDER, true, tally.datagrams + " datagrams");
    }
    int[] steps = tally.heartbeatSteps;
    int all = steps[0] + steps[1] + steps[2];
    if (all >= 10) {
      // A lost datagram looks like a step of 2, so a few are allowed.
      findings.put(
          Assumption.HEARTBEAT_COUNTER,
          Math.max(steps[0], steps[1]) >= 0.8 * all,
          "%s by 1, %s by 0, %s otherwise".formatted(steps[1], steps[0], steps[2]));
    }
    return true;
  }

  /** From a board that runs with no throttle. */
  static void ofTriggers(BunchTally tally, CheckFindings findings) {
    if (tally.steps > 0) {
      findings.put(
          Assumption.COUNTERS,
          tally.wrongSteps + tally.wrongTailers == 0,
          "%s of %s triggers out of step, and %s tailers"
              .formatted(tally.wrongSteps, tally.triggers, tally.wrongTailers));
    }
    if (tally.seconds.size() > 1) {
      findings.put(
          Assumption.SECONDS,
          tally.secondsLessPps.size() == 1,
          "second less PPS counter is " + tally.secondsLessPps.stream().sorted().limit(4).toList());
    }
    if (tally.lateBusyBunches > 0) {
      findings.put(
          Assumption.BUSY_SECOND,
          tally.wrongBusySeconds == 0,
          "%s of %s such bunches have another"
              .formatted(tally.wrongBusySeconds, tally.lateBusyBunches));
    }
    if (tally.spiWords > 0) {
      findings.put(
          Assumption.SPI_BITS,
          tally.wrongSpiWords <= tally.spiWords / 200,
          "%s of %s words have no single type, or the wrong bit 15"
              .formatted(tally.wrongSpiWords, tally.spiWords));
    }
  }

  /** From the same triggers with no throttle, with the longest, and with a value of 0. */
  static void ofThrottle(
      BunchTally free, BunchTally longest, BunchTally zero, CheckFindings findings) {
    // Only where bunches fill well within the throttle's time would it have to act.
    if (free.fullNanos.getCount() < ENOUGH_BUNCHES
        || free.fullNanos.getAverage() > 0.85 * LONGEST_THROTTLE_NANOS) {
      return;
    }
    if (longest.fullNanos.getCount() >= ENOUGH_BUNCHES) {
      long excess = longest.fullNanos.getMin() - LONGEST_THROTTLE_NANOS;
      // Random triggers come close to the limit. Periodic ones may stay a period away.
      if (excess <= CLOSE_NANOS || excess > free.fullNanos.getAverage() / 10) {
        findings.put(
            Assumption.THROTTLE_TIME,
            excess >= 0 && excess <= CLOSE_NANOS,
            "the quickest bunch filled in %s ns, under a throttle of %s ns"
                .formatted(longest.fullNanos.getMin(), LONGEST_THROTTLE_NANOS));
      }
      if (excess >= -CLOSE_NANOS || longest.skips > 0) {
        findings.put(
            Assumption.THROTTLE_COUNTERS,
            longest.skips > 0 && longest.wrongTailers == 0,
            "the counters skip %s times, and %s tailers have others"
                .formatted(longest.skips, longest.wrongTailers));
      }
    }
    if (zero.datagrams > 0) {
      findings.put(
          Assumption.THROTTLE_ZERO,
          zero.triggers > 0 && zero.skips <= free.skips,
          "%s triggers stamped, with %s gaps".formatted(zero.triggers, zero.skips));
    }
  }
}
