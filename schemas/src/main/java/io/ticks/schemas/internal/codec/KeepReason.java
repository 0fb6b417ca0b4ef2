package io.ticks.schemas.internal.codec;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Arrays;
import java.util.Locale;

/** Why a camera keeps a trigger. The codes are a stored format. */
public enum KeepReason {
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

  private static final KeepReason[] BY_CODE = values();

  final int code;

  /** As a verdict gives it. */
  public final String label = name().toLowerCase(Locale.ROOT);

  @SuppressWarnings("ImmutableEnumChecker") // Nothing writes to it.
  final byte[] labelBytes = label.getBytes(UTF_8);

  KeepReason(int code) {
    this.code = code;
  }

  /** A reason that this version does not know is still one to keep the trigger. */
  static KeepReason ofLabel(byte[] utf8, int from, int to) {
    for (KeepReason reason : BY_CODE) {
      if (Arrays.equals(reason.labelBytes, 0, reason.labelBytes.length, utf8, from, to)) {
        return reason;
      }
    }
    return UNKNOWN;
  }

  static KeepReason ofCode(int code) {
    return BY_CODE[code];
  }
}
