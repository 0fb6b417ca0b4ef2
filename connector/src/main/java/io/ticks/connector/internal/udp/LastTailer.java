package io.ticks.connector.internal.udp;

import java.nio.ByteBuffer;

/**
 * The tailer of a board's last datagram. If the buffer has no room for that datagram, its counters
 * still make the loss exact, even when the board sends nothing more.
 */
final class LastTailer {
  private static final int BYTES = 20;

  private final byte[] tailer = new byte[BYTES];
  private boolean kept;

  void keep(ByteBuffer datagram) {
    datagram.get(datagram.limit() - BYTES, tailer);
    kept = true;
  }

  void forget() {
    kept = false;
  }

  boolean isKept() {
    return kept;
  }

  /** With its own bunch counter it would pass for the next datagram, and the loss for throttle. */
  byte[] asHeartbeat() {
    byte[] heartbeat = tailer.clone();
    ByteBuffer fields = ByteBuffer.wrap(heartbeat);
    fields.putInt(0, fields.getInt(0) - (1 << 30));
    return heartbeat;
  }
}
