package io.ticks.protocol.internal.swat;

import java.nio.ByteBuffer;

/**
 * The 32 bytes before every packet. All numbers are little-endian, and a camera's padding may hold
 * anything.
 *
 * <pre>
 * 0-1 "AT"   2 type   4-7 payload length   8-9 channel   16-23 packet number   24-31 items
 * </pre>
 */
final class SwatHeader {
  static final int BYTES = 32;
  static final short MAGIC = 0x5441;

  static final int TYPE = 2;
  static final int LENGTH = 4;
  static final int CHANNEL = 8;
  static final int NUMBER = 16;
  static final int ITEMS = 24;

  static final int NULL = 0;
  static final int CONNECT = 1;
  static final int ACCEPT = 2;
  static final int TRIGGERS = 3;
  static final int REQUESTS = 4;

  static final int MAX_PAYLOAD_BYTES = 199_999;

  /** The payload of a connect or an accept. */
  static final int GREETING_BYTES = 24;

  private SwatHeader() {}

  /** Writes a header at the buffer's start. */
  static void put(ByteBuffer out, int type, int channel, long number, int items, int itemBytes) {
    out.putInt(0, MAGIC | type << 16)
        .putInt(LENGTH, items * itemBytes)
        .putLong(CHANNEL, channel)
        .putLong(NUMBER, number)
        .putLong(ITEMS, items);
  }
}
