package io.ticks.swat;

import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Queue;

/**
 * A camera's SWAT client, written from the protocol's description with the real client's limits. It
 * uses none of the gateway's code, and fails on anything that the real one would refuse or lose.
 */
public final class CameraClient {
  public record Record(
      long id, long seconds, long quarterNanos, int type, boolean hasData, int spi) {
    public static Record of(long id, long stampNanos, int type, boolean hasData) {
      return new Record(
          id, stampNanos / 1_000_000_000, stampNanos % 1_000_000_000 * 4, type, hasData, 0);
    }

    public long stampNanos() {
      return seconds * 1_000_000_000 + quarterNanos / 4;
    }

    long time() {
      return seconds * 4_000_000_000L + quarterNanos;
    }
  }

  public record Request(long eventId, Record trigger, boolean negative) {}

  public record Accept(int subarray, long sbId, long obsId) {}

  private static final int HEADER = 32;
  private static final int FLUSH_TRIGGERS = 1557;
  private static final int HELD_REQUESTS = 7142;
  private static final byte UNCLEARED = (byte) 0xA5;

  public final int telescopeId;
  public final boolean sends;
  public int channel;
  public long obsId;
  public boolean sorted = true;
  public boolean wantsRequests = true;

  /** Whether it remembers its last request across a reconnect. The description does not say. */
  public boolean remembersLast;

  /** Whether it sends later what it was given while it had no connection. Nor does it say this. */
  public boolean sendsBacklog;

  /** Whether it empties its queue when it reconnects. Nor this. */
  public boolean forgetsQueue;

  /**
   * Whether a request that finds the queue full is dropped, as the real client does, and no fault.
   */
  public boolean mayOverflow;

  public long missed;
  public Accept accept;

  private final List<Record> unsent = new ArrayList<>();
  private final Queue<Request> held = new ArrayDeque<>();
  private ByteBuffer input = ByteBuffer.allocate(0);
  private long sentPackets;
  private long receivedPackets;
  private Record last;
  private Record lastOfConnection;

  public CameraClient(int telescopeId, boolean sends) {
    this.telescopeId = telescopeId;
    this.sends = sends;
    channel = telescopeId;
  }

  /** Begins a connection, and returns its first packet. */
  public byte[] connect() {
    accept = null;
    sentPackets = 0;
    receivedPackets = 0;
    input = ByteBuffer.allocate(0);
    last = remembersLast ? last : null;
    lastOfConnection = null;
    if (forgetsQueue) {
      held.clear();
    }
    if (!sendsBacklog) {
      unsent.clear();
    }
    ByteBuffer packet = packet(1, 1, 24);
    packet.put(32, flag(sends)).put(33, flag(wantsRequests)).put(34, flag(sorted));
    packet.put(35, flag(false)).putShort(36, (short) telescopeId);
    return packet.putLong(40, 0).putLong(48, obsId).array();
  }

  public void submit(Record trigger) {
    if (sends) {
      unsent.add(trigger);
    }
  }

  /** The packets of all that is unsent, once it has been accepted. */
  public byte[] flush() {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    while (accept != null && !unsent.isEmpty()) {
      List<Record> part = unsent.subList(0, Math.min(FLUSH_TRIGGERS, unsent.size()));
      ByteBuffer packet = packet(3, part.size(), 32);
      int at = HEADER;
      for (Record trigger : part) {
        packet.putLong(at, trigger.id).putLong(at + 8, sentPackets - 1);
        packet.put(at + 16, (byte) trigger.type);
        packet.putInt(at + 20, (int) trigger.seconds).putInt(at + 24, (int) trigger.quarterNanos);
        packet.put(at + 28, flag(trigger.hasData)).put(at + 29, flag(trigger.hasData));
        packet.putShort(at + 30, (short) trigger.spi);
        at += 32;
      }
      part.clear();
      bytes.writeBytes(packet.array());
    }
    return bytes.toByteArray();
  }

  /** Takes any piece of what the server has sent. */
  public void receive(byte[] bytes) {
    input = ByteBuffer.allocate(input.remaining() + bytes.length).put(input).put(bytes).flip();
    while (input.remaining() >= HEADER) {
      ByteBuffer packet = input.slice().order(ByteOrder.LITTLE_ENDIAN);
      int length = packet.getInt(4);
      require(length > 0 && length < 200_000, "a packet's length");
      if (packet.remaining() < HEADER + length) {
        return;
      }
      receivePacket(packet, length);
      input.position(input.position() + HEADER + length);
    }
  }

  private void receivePacket(ByteBuffer packet, int length) {
    long number = receivedPackets++;
    long items = packet.getLong(24);
    require(packet.get(0) == 0x41 && packet.get(1) == 0x54, "a packet's first bytes");
    require(packet.get(2) == (number == 0 ? 2 : 4), "a packet's type");
    require(packet.getShort(8) == channel && channel < 100, "a packet's channel");
    require(packet.getLong(16) == number, "a packet's number");
    require(items > 0 && length == items * (number == 0 ? 24 : 56), "a packet's items");
    require(isZero(packet, 3, 4) && isZero(packet, 10, 16), "a header's padding");
    if (number == 0) {
      require(isZero(packet, 34, 40), "an accept's padding");
      accept = new Accept(packet.getChar(32), packet.getLong(40), packet.getLong(48));
      return;
    }
    for (int at = HEADER; at < HEADER + length; at += 56) {
      Record trigger =
          new Record(
              packet.getLong(at + 16),
              Integer.toUnsignedLong(packet.getInt(at + 36)),
              Integer.toUnsignedLong(packet.getInt(at + 40)),
              packet.get(at + 32),
              packet.get(at + 45) != 0,
              packet.getChar(at + 46));
      Request request = new Request(packet.getLong(at), trigger, packet.get(at + 48) != 0);
      require(packet.getLong(at + 8) == number, "a request's packet number");
      require(request.negative == (request.eventId == 0), "a request's event id");
      require(isZero(packet, at + 33, at + 36) && isZero(packet, at + 49, at + 56), "padding");
      require(!isNoLater(trigger, lastOfConnection), "the order of requests");
      lastOfConnection = trigger;
      if (!isNoLater(trigger, last)) {
        if (held.size() < HELD_REQUESTS) {
          held.add(request);
        } else {
          require(mayOverflow, "the pace: the client's buffer is full");
          missed++;
        }
        last = trigger;
      }
    }
  }

  /** The next request for the camera server, or null. */
  public Request poll() {
    return held.poll();
  }

  private ByteBuffer packet(int type, int items, int itemBytes) {
    byte[] bytes = new byte[HEADER + items * itemBytes];
    Arrays.fill(bytes, UNCLEARED);
    ByteBuffer packet = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
    packet.put(0, (byte) 0x41).put(1, (byte) 0x54).put(2, (byte) type);
    packet.putInt(4, items * itemBytes).putShort(8, (short) channel);
    return packet.putLong(16, sentPackets++).putLong(24, items);
  }

  private static boolean isNoLater(Record trigger, Record other) {
    return other != null && trigger.id <= other.id && trigger.time() <= other.time();
  }

  private static boolean isZero(ByteBuffer packet, int from, int to) {
    for (int at = from; at < to; at++) {
      if (packet.get(at) != 0) {
        return false;
      }
    }
    return true;
  }

  private void require(boolean condition, String what) {
    if (!condition) {
      throw new AssertionError("camera " + telescopeId + " found a fault in " + what);
    }
  }

  private static byte flag(boolean value) {
    return (byte) (value ? 1 : 0);
  }
}
