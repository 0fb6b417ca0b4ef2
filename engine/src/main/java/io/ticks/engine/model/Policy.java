package io.ticks.engine.model;

import io.ticks.protocol.TriggerClass;
import java.util.OptionalInt;

/**
 * How long the engine waits for boards, and what cameras keep beside coincidences.
 *
 * @param maxLatenessMillis how much later than its partners a trigger may arrive
 * @param leaveAfterMillis when a board that stays silent or faulty leaves its subarray
 * @param muonBit the SPI bit with which cameras flag a muon, or {@link #NO_MUON_BIT}; empty if that
 *     is not said
 * @param trustTiming whether cameras drop triggers with no proof that the timing is right
 * @param triggerTypes whether the SPI word holds the trigger's type
 * @param sampleLone cameras keep one in this many of the triggers that they would drop; 0 if that
 *     is not said, or {@link #NO_SAMPLE}
 */
public record Policy(
    long maxLatenessMillis,
    long leaveAfterMillis,
    OptionalInt muonBit,
    boolean trustTiming,
    boolean triggerTypes,
    int sampleLone) {
  /** With these an observation keeps less than the app was told to. */
  public static final int NO_MUON_BIT = 0;

  public static final int NO_SAMPLE = -1;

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
    if (sampleLone < NO_SAMPLE) {
      throw new IllegalArgumentException(
          "the sample of lone triggers is one in "
              + sampleLone
              + "; give 1 or more, or 0 for none");
    }
    if (muonBit.orElse(NO_MUON_BIT) != NO_MUON_BIT
        && (muonBit.getAsInt() < 7 || muonBit.getAsInt() > 14)) {
      throw new IllegalArgumentException(
          "the muon bit is " + muonBit.getAsInt() + "; it must be 7 to 14, or 0 for none");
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

  public Policy keeping(OptionalInt otherMuonBit, int otherSample) {
    return new Policy(
        maxLatenessMillis, leaveAfterMillis, otherMuonBit, trustTiming, triggerTypes, otherSample);
  }

  /** This policy, keeping also what the app's keeps wherever this one says nothing. */
  public Policy over(Policy app) {
    return keeping(
        muonBit.isPresent() ? muonBit : app.muonBit, sampleLone != 0 ? sampleLone : app.sampleLone);
  }

  /** Whether the camera flags this trigger as a muon. */
  public boolean isMuon(int spi) {
    int bit = muonBit.orElse(NO_MUON_BIT);
    return bit != NO_MUON_BIT && (spi >> bit & 1) != 0 && spi != TriggerClass.SPI_TIMEOUT;
  }

  /** Whether the camera says that something other than a shower made this trigger. */
  public boolean isSpecial(int spi) {
    TriggerClass type = TriggerClass.of(spi);
    return type != TriggerClass.PHYSICS && type != TriggerClass.UNKNOWN && triggerTypes;
  }
}
