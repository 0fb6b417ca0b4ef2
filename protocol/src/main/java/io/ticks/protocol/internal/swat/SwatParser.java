package io.ticks.protocol.internal.swat;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Reads what one camera sends, in pieces of any size. It takes whole headers and items from a
 * buffer and leaves the rest there, so it never holds a packet.
 */
public final class SwatParser {
  private final SwatTrigger trigger = new SwatTrigger();
  private int channel;
  private long number;
  private long itemsLeft;

  /** The camera's first packet, or null if the buffer does not have all of it yet. */
  public @Nullable SwatConnect connect(ByteBuffer in) throws MalformedPacketException {
    in.order(ByteOrder.LITTLE_ENDIAN);
    if (!hasHeader(in)) {
      return null;
    }
    int at = in.position();
    int type = Byte.toUnsignedInt(in.get(at + SwatHeader.TYPE));
    if (type != SwatHeader.CONNECT) {
      throw new MalformedPacketException("its first packet is of type " + type + ", not a connect");
    }
    if (length(in) != SwatHeader.GREETING_BYTES || in.getLong(at + SwatHeader.NUMBER) != 0) {
      throw new MalformedPacketException("its connect is not packet 0 with 24 bytes");
    }
    int body = at + SwatHeader.BYTES;
    if (in.limit() < body + SwatHeader.GREETING_BYTES) {
      return null;
    }
    channel = in.getChar(at + SwatHeader.CHANNEL);
    in.position(body + SwatHeader.GREETING_BYTES);
    return new SwatConnect(
        channel,
        in.getChar(body + 4),
        in.getLong(body + 16),
        in.get(body) != 0,
        in.get(body + 1) != 0,
        in.get(body + 2) != 0);
  }

  /** Reads what follows the connect. Each trigger is handed over in the same object. */
  public void triggers(ByteBuffer in, Consumer<SwatTrigger> listener)
      throws MalformedPacketException {
    in.order(ByteOrder.LITTLE_ENDIAN);
    while (itemsLeft > 0 ? in.remaining() >= SwatTrigger.BYTES : hasHeader(in)) {
      if (itemsLeft == 0) {
        header(in);
        continue;
      }
      itemsLeft--;
      trigger.id = in.getLong();
      trigger.packet = in.getLong();
      if (!trigger.setWords(in.getLong(), in.getLong())) {
        throw new MalformedPacketException(
            "a trigger in packet " + number + " has more quarter nanoseconds than a second");
      }
      listener.accept(trigger);
    }
  }

  /** Whether a packet's header has been read, and some of its items have not. */
  public boolean isWithinPacket() {
    return itemsLeft > 0;
  }

  private void header(ByteBuffer in) throws MalformedPacketException {
    int at = in.position();
    int type = Byte.toUnsignedInt(in.get(at + SwatHeader.TYPE));
    long length = length(in);
    if (type == SwatHeader.TRIGGERS) {
      int given = in.getChar(at + SwatHeader.CHANNEL);
      long next = in.getLong(at + SwatHeader.NUMBER);
      long items = in.getLong(at + SwatHeader.ITEMS);
      if (given != channel) {
        throw new MalformedPacketException("a packet has channel " + given + ", not " + channel);
      }
      if (next <= number) {
        throw new MalformedPacketException("packet " + next + " follows packet " + number);
      }
      if (length > SwatHeader.MAX_PAYLOAD_BYTES
          || length % SwatTrigger.BYTES != 0
          || length / SwatTrigger.BYTES != items) {
        throw new MalformedPacketException(
            "packet %d says that it has %s triggers in %d bytes"
                .formatted(next, Long.toUnsignedString(items), length));
      }
      number = next;
      itemsLeft = items;
    } else if (type != SwatHeader.NULL || length != 0) {
      throw new MalformedPacketException(
          "a packet of type " + type + " with " + length + " bytes follows its connect");
    }
    in.position(at + SwatHeader.BYTES);
  }

  private static long length(ByteBuffer in) {
    return Integer.toUnsignedLong(in.getInt(in.position() + SwatHeader.LENGTH));
  }

  private static boolean hasHeader(ByteBuffer in) throws MalformedPacketException {
    if (in.remaining() >= Short.BYTES && in.getShort(in.position()) != SwatHeader.MAGIC) {
      throw new MalformedPacketException(
          "a packet begins with 0x%02X 0x%02X, not 0x41 0x54"
              .formatted(in.get(in.position()), in.get(in.position() + 1)));
    }
    return in.remaining() >= SwatHeader.BYTES;
  }
}
