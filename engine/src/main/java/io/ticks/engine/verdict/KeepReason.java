package io.ticks.engine.verdict;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.ticks.engine.model.Policy;
import io.ticks.engine.search.SliceSearch;
import io.ticks.protocol.TriggerClass;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** Why a camera keeps a trigger. The codes are a stored format. */
enum KeepReason {
  COINCIDENCE(0),
  PARTNER(1),
  MUON(2),
  UNKNOWN(3),
  CALIBRATION(4),
  SINGLE_PE(5),
  SOFTWARE(6),
  PEDESTAL(7),
  SLOW_CONTROL(8),
  SAMPLE(9);

  static final int CODE_BITS = 4;

  private static final KeepReason[] BY_CODE = values();
  private static final int SPECIAL_TYPE_BITS = 0b111_1100;

  final int code;

  @SuppressWarnings("ImmutableEnumChecker") // Nothing writes to it.
  final byte[] label = name().toLowerCase(Locale.ROOT).getBytes(UTF_8);

  KeepReason(int code) {
    this.code = code;
  }

  static KeepReason ofCode(int code) {
    return BY_CODE[code];
  }

  /** Why a trigger is kept, given what the search made of it, or null if it need not be. */
  static @Nullable KeepReason of(int spi, byte role, Policy policy) {
    // A pedestal is a pedestal even when it coincides, as it does when all cameras take one at
    // once.
    boolean typed = policy.triggerTypes() && (spi & SPECIAL_TYPE_BITS) != 0;
    KeepReason type = typed ? ofClass(TriggerClass.of(spi)) : null;
    if (type != null && type != UNKNOWN) {
      return type;
    }
    if (role != 0) {
      return role == SliceSearch.MEMBER ? COINCIDENCE : PARTNER;
    }
    boolean muon =
        policy.muonBit().isPresent()
            && (spi >> policy.muonBit().getAsInt() & 1) != 0
            && spi != TriggerClass.SPI_TIMEOUT;
    // A word that timed out, or names two types, may have been any of them.
    return muon ? MUON : type;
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
      case CALIBRATION -> CALIBRATION;
      case SINGLE_PE -> SINGLE_PE;
      case SOFTWARE -> SOFTWARE;
      case PEDESTAL -> PEDESTAL;
      case SLOW_CONTROL -> SLOW_CONTROL;
      case PHYSICS, UNKNOWN -> UNKNOWN;
    };
  }
}
