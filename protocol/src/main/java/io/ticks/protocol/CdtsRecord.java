package io.ticks.protocol;

import java.net.Inet4Address;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/**
 * A trigger as the CDTS bridge forwards it over TCP.
 *
 * <pre>
 * little-endian, by byte
 *   0 TAI ns | 8 address, in network order | 12 read-out | 16 busy | 20 PPS | 24 clock
 *   28 SPI bits 0-6 | 29 flags | 30 SPI bits 7-14 | 31 position | 32 major | 34 minor | 35 patch
 * </pre>
 *
 * @param address the address of the board
 * @param position the trigger's place in its bunch, from 0
 */
public record CdtsRecord(
    long taiNanos,
    Inet4Address address,
    long readoutCounter,
    long busyCounter,
    int ppsCounter,
    int clockCounter,
    int spi,
    boolean timeValid,
    boolean running,
    boolean busy,
    int position) {

  /** The length of a record. */
  public static final int BYTES = 36;

  private static final int TIME_VALID_BIT = 1;
  private static final int RUNNING_BIT = 1 << 1;
  private static final int SPI_BUSY_BIT = 1 << 6;
  private static final int BUSY_BIT = 1 << 7;

  /** Appends the record with the bridge's version, whatever the buffer's byte order. */
  public void put(ByteBuffer out, int major, int minor, int patch) {
    ByteOrder order = out.order();
    out.order(ByteOrder.LITTLE_ENDIAN);
    out.putLong(taiNanos).put(address.getAddress());
    out.putInt((int) readoutCounter).putInt((int) busyCounter);
    out.putInt(ppsCounter).putInt(clockCounter);
    out.put((byte) (spi & 0x7F));
    out.put(
        (byte)
            ((timeValid ? TIME_VALID_BIT : 0)
                | (running ? RUNNING_BIT : 0)
                | ((spi & 0x8000) != 0 ? SPI_BUSY_BIT : 0)
                | (busy ? BUSY_BIT : 0)));
    out.put((byte) (spi >>> 7)).put((byte) position);
    out.putShort((short) major).put((byte) minor).put((byte) patch);
    out.order(order);
  }
}
