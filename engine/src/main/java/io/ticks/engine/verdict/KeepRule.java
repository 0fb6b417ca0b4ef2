package io.ticks.engine.verdict;

import io.ticks.engine.model.Policy;
import io.ticks.engine.search.SliceSearch;
import io.ticks.protocol.TriggerClass;
import io.ticks.schemas.internal.codec.KeepReason;
import org.jspecify.annotations.Nullable;

/** Says why a camera keeps a trigger. */
final class KeepRule {
  private static final int SPECIAL_TYPE_BITS = 0b111_1100;

  private KeepRule() {}

  /** Why a trigger is kept, given what the search made of it, or null if it need not be. */
  static @Nullable KeepReason of(int spi, byte role, Policy policy) {
    // A pedestal is a pedestal even when it coincides, as it does when all cameras take one at
    // once.
    boolean typed = policy.triggerTypes() && (spi & SPECIAL_TYPE_BITS) != 0;
    KeepReason type = typed ? ofClass(TriggerClass.of(spi)) : null;
    if (type != null && type != KeepReason.UNKNOWN) {
      return type;
    }
    if (role != 0) {
      return role == SliceSearch.MEMBER ? KeepReason.COINCIDENCE : KeepReason.PARTNER;
    }

    // A word that timed out, or names two types, may have been any of them.
    return policy.isMuon(spi) ? KeepReason.MUON : type;
  }

  /**
   * Whether a lone trigger is in the sample. The draw is SplitMix64's mix of its telescope and
   * stamp, so every run agrees, and no rhythm in the triggers can favour some of them.
   */
  static boolean isSampled(int telescopeId, long stampNanos, int oneIn) {
    long mixed = stampNanos + telescopeId * 0x9E3779B97F4A7C15L;
    mixed = (mixed ^ (mixed >>> 30)) * 0xBF58476D1CE4E5B9L;
    mixed = (mixed ^ (mixed >>> 27)) * 0x94D049BB133111EBL;
    return (mixed >>> 32) * oneIn < 1L << 32;
  }

  private static KeepReason ofClass(TriggerClass type) {
    return switch (type) {
      case CALIBRATION -> KeepReason.CALIBRATION;
      case SINGLE_PE -> KeepReason.SINGLE_PE;
      case SOFTWARE -> KeepReason.SOFTWARE;
      case PEDESTAL -> KeepReason.PEDESTAL;
      case SLOW_CONTROL -> KeepReason.SLOW_CONTROL;
      case PHYSICS, UNKNOWN -> KeepReason.UNKNOWN;
    };
  }
}
