package io.ticks.engine.model;

import io.ticks.protocol.TriggerClass;
import java.util.OptionalInt;

/**
 * How long the engine waits for boards, and what cameras keep beside coincidences.
 *
 * @param maxLatenessMillis how much later than its partners a trigger may arrive
 * @param leaveAfterMillis when a board that stays silent or faulty leaves its subarray
 * @param muonBit the SPI bit with which cameras flag a muon, if they do
 * @param trustTiming whether cameras drop triggers with no proof that the timing is right
 * @param triggerTypes whether the SPI word holds the trigger's type
 * @param sampleLone cameras keep one in this many of the triggers that they would drop; 0 for none
 */
public record Policy(
    long maxLatenessMillis,
    long leaveAfterMillis,
    OptionalInt muonBit,
    boolean trustTiming,
    boolean triggerTypes,
    int sampleLone) {
  public static final Policy DEFAULT = new Policy(400, 10_000, OptionalInt.empty(), false, true);

  public Policy {
    if (maxLatenessMillis < 100 || maxLatenessMillis > 10_000) {
      throw new IllegalArgumentException(
          "the greatest lateness is " + maxLatenessMillis + " ms; it must be 100ms to 10s");
    }
    if (leaveAfterMillis < 1000) {
      throw new IllegalArgumentException(
          "a board would leave after " + leaveAfterMillis + " ms; that must be 1s or more");
    }
    if (sampleLone < 0) {
      throw new IllegalArgumentException(
          "the sample of lone triggers is one in "
              + sampleLone
              + "; give 1 or more, or 0 for none");
    }
    if (muonBit.isPresent() && (muonBit.getAsInt() < 7 || muonBit.getAsInt() > 14)) {
      throw new IllegalArgumentException(
          "the muon bit is " + muonBit.getAsInt() + "; it must be 7 to 14");
    }
  }

  /** A policy that keeps no sample of lone triggers. */
  public Policy(
      long maxLatenessMillis,
      long leaveAfterMillis,
      OptionalInt muonBit,
      boolean trustTiming,
      boolean triggerTypes) {
    this(maxLatenessMillis, leaveAfterMillis, muonBit, trustTiming, triggerTypes, 0);
  }

  public Policy trustingTiming() {
    return new Policy(maxLatenessMillis, leaveAfterMillis, muonBit, true, triggerTypes, sampleLone);
  }

  /** Whether the camera says that something other than a shower made this trigger. */
  public boolean isSpecial(int spi) {
    TriggerClass type = TriggerClass.of(spi);
    return type != TriggerClass.PHYSICS && type != TriggerClass.UNKNOWN && triggerTypes;
  }
}
