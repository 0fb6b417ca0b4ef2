package io.ticks.protocol.internal.swat;

import io.ticks.protocol.TriggerClass;

/**
 * One trigger's record. An instance is filled again and again, so that a trigger needs no object.
 *
 * <pre>
 * 0-7 id   8-15 packet that carried it   16 type   20-23 TAI seconds   24-27 quarter nanoseconds
 * 28 read-out requested   29 data available   30-31 SPI bits
 * </pre>
 */
public final class SwatTrigger {
  /** Stored, and left out of the search: flat field, single photo-electron or pedestal. */
  public static final int CALIBRATION = 0;

  /** Stored and searched: a muon, or a hardware stereo trigger. */
  public static final int LOCAL = 1;

  /** Asked for by the control system. */
  public static final int REQUESTED = 2;

  /** Stored only if the array trigger asks for it. */
  public static final int SHOWER_CANDIDATE = 3;

  static final int BYTES = 32;

  private static final long NANOS_PER_SECOND = 1_000_000_000;
  private static final long LOW_32 = 0xFFFF_FFFFL;
  private static final long READ_OUT = 1L << 8;
  private static final long DATA_AVAILABLE = 0xFFL << 16;
  private static final long HAS_DATA = 1L << 16;
  private static final int SPI_WITHOUT_LOCAL_AND_BUSY = 0x7F7F;

  /** Unsigned. */
  public long id;

  public long packet;

  /** Seconds above quarter nanoseconds, so times compare as unsigned numbers. */
  public long time;

  /** Byte 16, with bytes 28 to 31 above it. */
  public long details;

  /** Makes this the record of a trigger that a camera has read out, from what its board said. */
  public SwatTrigger ofBoard(long id, long stampNanos, int type, int spi) {
    long bits = spi == TriggerClass.SPI_TIMEOUT ? 0 : spi & SPI_WITHOUT_LOCAL_AND_BUSY;
    this.id = id;
    packet = 0;
    time = (stampNanos / NANOS_PER_SECOND) << 32 | (stampNanos % NANOS_PER_SECOND * 4);
    details = bits << 24 | HAS_DATA | READ_OUT | type;
    return this;
  }

  /** A {@link #time} in whole nanoseconds since 1970, TAI. */
  public static long stampNanos(long time) {
    return (time >>> 32) * NANOS_PER_SECOND + (time & LOW_32) / 4;
  }

  public int type() {
    return (int) details & 0xFF;
  }

  /** False for a busy trigger. */
  public boolean hasData() {
    return (details & DATA_AVAILABLE) != 0;
  }

  /** Whether a camera's client discards a request for this trigger after one for another. */
  public boolean isNoLaterThan(long otherId, long otherTime) {
    return Long.compareUnsigned(id, otherId) <= 0 && Long.compareUnsigned(time, otherTime) <= 0;
  }

  /** Takes bytes 16 to 23 and 24 to 31, and says whether their time is a possible one. */
  boolean setWords(long third, long fourth) {
    time = (third & ~LOW_32) | (fourth & LOW_32);
    details = fourth >>> 32 << 8 | (third & 0xFF);
    return (fourth & LOW_32) < 4 * NANOS_PER_SECOND;
  }

  long thirdWord() {
    return (time & ~LOW_32) | type();
  }

  long fourthWord() {
    return details >>> 8 << 32 | (time & LOW_32);
  }
}
