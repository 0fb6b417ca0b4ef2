package io.ticks.protocol.internal;

/** The values that a board serves over SNMP version 2c. */
public enum BoardOid {
  CORE_VERSION("1.1.2.0"),
  TAI_SECONDS("1.2.1.0"),
  TAI_TEXT("1.2.2.0"),
  /** In hundredths of a second. */
  UPTIME("1.2.3.0"),
  TEMPERATURE("1.3.1.3.1"),
  PLL_STATE("1.4.3.0"),
  SERVO_STATE("1.5.5.0"),
  /** From the White Rabbit master, and the only value that can be negative. */
  SERVO_OFFSET_PS("1.5.8.0"),
  ROUND_TRIP_PS("1.5.10.0"),
  SERVO_STATE_ERRORS("1.5.18.0"),
  SERVO_OFFSET_ERRORS("1.5.19.0"),
  ROUND_TRIP_ERRORS("1.5.20.0"),
  /** 0 unknown, 1 down, 2 up. */
  LINK("1.7.1.0"),
  DESTINATION_IP("2.1.1.1.1.3.1"),
  /** The high 4 bytes. */
  DESTINATION_MAC_HIGH("2.1.1.1.1.4.1"),
  /** The low 2 bytes, then 2 of padding. */
  DESTINATION_MAC_LOW("2.1.1.1.1.5.1"),
  DESTINATION_PORT("2.1.1.1.1.6.1"),
  READOUT_COUNTER("2.1.1.1.1.7.1"),
  BUSY_COUNTER("2.1.1.1.1.8.1"),
  STATUS("2.1.1.1.1.9.1"),
  THROTTLE("2.1.1.1.1.10.1");

  public static final String COMMUNITY = "public";

  public static final int PLL_READY = 8;
  public static final int SERVO_TRACKING = 4;

  // The fields of STATUS.
  public static final int THROTTLE_IMPLEMENTED_BIT = 1;
  public static final int TIME_VALID_BIT = 1 << 1;
  public static final int SPI_ON_BIT = 1 << 2;
  public static final int RUNNING_BIT = 1 << 7;
  public static final int FIRMWARE_VERSION_SHIFT = 16;
  public static final int FORMAT_VERSION_SHIFT = 24;

  private final String dotted;

  BoardOid(String suffix) {
    dotted = "1.3.6.1.4.1.96.101." + suffix;
  }

  public String dotted() {
    return dotted;
  }
}
