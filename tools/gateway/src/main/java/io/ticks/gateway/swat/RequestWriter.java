package io.ticks.gateway.swat;

import io.ticks.protocol.internal.swat.SwatPackets;
import io.ticks.protocol.internal.swat.SwatTrigger;
import java.nio.ByteBuffer;

/**
 * Puts one connection's requests into packets, so that its client discards none: it discards a
 * request whose trigger id and time are both no later than the last one's.
 */
final class RequestWriter {
  /** The id and time of a request, if there has been one. */
  private static final class Last {
    boolean exists;
    long id;
    long time;

    boolean hides(SwatTrigger trigger) {
      return exists && trigger.isNoLaterThan(id, time);
    }

    void set(long id, long time) {
      this.exists = true;
      this.id = id;
      this.time = time;
    }
  }

  private static final long COUNTER_RANGE = 1L << 32;

  private final ServedCamera camera;
  private final SwatPackets packets;
  private final Last last = new Last();

  /** A negative request gives way to a later one in its packet, and then this one is the last. */
  private final Last lastLasting = new Last();

  RequestWriter(ServedCamera camera, SwatPackets packets) {
    this.camera = camera;
    this.packets = packets;
  }

  void positive(long eventId, SwatTrigger trigger, long nowMillis) {
    if (isHidden(trigger)) {
      // Its time and the low bits of its id still name it, which may not be enough.
      trigger.id += (((Math.max(last.id, lastLasting.id) - trigger.id) >>> 32) + 1) * COUNTER_RANGE;
      camera.pause.after(nowMillis, "a trigger had to be asked for out of turn", nowMillis);
    }
    packets.addPositive(eventId, trigger);
    last.set(trigger.id, trigger.time);
    lastLasting.set(trigger.id, trigger.time);
    camera.positives++;
  }

  /** It may be left out, since any later one includes it. */
  void negative(SwatTrigger trigger, long nowMillis) {
    if (!camera.pause.isOn(nowMillis) && !isHidden(trigger)) {
      camera.negatives += packets.hasNegative() ? 0 : 1;
      packets.addNegative(trigger);
      last.set(trigger.id, trigger.time);
    }
  }

  int size() {
    return packets.size();
  }

  ByteBuffer finish() {
    if (last.exists) {
      lastLasting.set(last.id, last.time);
    }
    return packets.finish();
  }

  private boolean isHidden(SwatTrigger trigger) {
    return last.hides(trigger) || lastLasting.hides(trigger);
  }
}
