package io.ticks.protocol;

import java.util.Locale;

/** What kind of trigger the camera says it was, read from the SPI word. */
public enum TriggerClass {
  PHYSICS,
  CALIBRATION,
  SINGLE_PE,
  SOFTWARE,
  PEDESTAL,
  SLOW_CONTROL,
  UNKNOWN;

  /** The SPI word of a board whose SPI input is off. */
  public static final int SPI_OFF = 0x0000;

  /** The SPI word of a trigger whose camera did not send one in time. */
  public static final int SPI_TIMEOUT = 0xAAAA;

  private static final int MONO_OR_STEREO = 0b11;
  private static final int SPECIAL_TYPES = 0b111_1100;

  private final String label = name().toLowerCase(Locale.ROOT);

  /** The class that a 16-bit SPI word names. */
  public static TriggerClass of(int spi) {
    // 0xAAAA has type bits set, so test for it first.
    if (spi == SPI_TIMEOUT) {
      return UNKNOWN;
    }
    return switch (spi & SPECIAL_TYPES) {
      case 0 -> (spi & MONO_OR_STEREO) == 0 ? UNKNOWN : PHYSICS;
      case 1 << 2 -> CALIBRATION;
      case 1 << 3 -> SINGLE_PE;
      case 1 << 4 -> SOFTWARE;
      case 1 << 5 -> PEDESTAL;
      case 1 << 6 -> SLOW_CONTROL;
      default -> UNKNOWN;
    };
  }

  /** The name used in topics and on the command line, such as {@code single_pe}. */
  public String label() {
    return label;
  }
}
