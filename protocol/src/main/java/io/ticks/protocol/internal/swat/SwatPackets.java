package io.ticks.protocol.internal.swat;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/**
 * Writes the packets of one connection to a camera: the accept, and then requests. Each is in the
 * same buffer, and must be sent before the next is begun.
 *
 * <pre>
 * accept   0-1 subarray   8-15 sb_id   16-23 obs_id
 * request  0-7 event id   8-15 this packet's number   16-47 the trigger   48 negative
 * </pre>
 */
public final class SwatPackets {
  private static final int REQUEST_BYTES = 56;
  private static final int NONE = -1;

  /** The most requests that a packet can have. */
  public static final int MAX_REQUESTS = SwatHeader.MAX_PAYLOAD_BYTES / REQUEST_BYTES;

  private final ByteBuffer out =
      ByteBuffer.allocate(SwatHeader.BYTES + MAX_REQUESTS * REQUEST_BYTES)
          .order(ByteOrder.LITTLE_ENDIAN);
  private final int channel;
  private long number;
  private int size;
  private int negative = NONE;

  public SwatPackets(int channel) {
    this.channel = channel;
  }

  public ByteBuffer accept(int subarray, long sbId, long obsId) {
    SwatHeader.put(out.clear(), SwatHeader.ACCEPT, channel, number++, 1, SwatHeader.GREETING_BYTES);
    return out.position(SwatHeader.BYTES).putLong(subarray).putLong(sbId).putLong(obsId).flip();
  }

  public void addPositive(long eventId, SwatTrigger trigger) {
    add(eventId, trigger, 0);
  }

  /** Takes the place of any earlier negative request in this packet, which it includes. */
  public void addNegative(SwatTrigger trigger) {
    if (negative != NONE) {
      int after = at(negative + 1);
      System.arraycopy(out.array(), after, out.array(), at(negative), at(size) - after);
      size--;
    }
    negative = size;
    add(0, trigger, 1);
  }

  /** How many requests the unfinished packet has. */
  public int size() {
    return size;
  }

  public boolean hasNegative() {
    return negative != NONE;
  }

  /**
   * The packet of the requests so far. With none it has no bytes, as clients refuse an empty one.
   */
  public ByteBuffer finish() {
    if (size == 0) {
      return out.limit(0);
    }
    SwatHeader.put(out, SwatHeader.REQUESTS, channel, number++, size, REQUEST_BYTES);
    out.position(0).limit(at(size));
    size = 0;
    negative = NONE;
    return out;
  }

  private void add(long eventId, SwatTrigger trigger, long isNegative) {
    out.clear()
        .position(at(size++))
        .putLong(eventId)
        .putLong(number)
        .putLong(trigger.id)
        .putLong(trigger.packet)
        .putLong(trigger.thirdWord())
        .putLong(trigger.fourthWord())
        .putLong(isNegative);
  }

  private static int at(int request) {
    return SwatHeader.BYTES + request * REQUEST_BYTES;
  }
}
