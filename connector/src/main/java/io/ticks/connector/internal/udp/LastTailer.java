package io.ticks.connector.internal.udp;

import java.nio.ByteBuffer;

/**
 * The tailer of a board's last datagram. If that datagram is not published, its counters still make
 * the loss exact, even when the board sends nothing more.
 */
public final class LastTailer {
  private static final int BYTES = 20;

  private final byte[] tailer = new byte[BYTES];
  private boolean kept;

  public void keep(ByteBuffer datagram) {
    datagram.get(datagram.limit() - BYTES, tailer);
    kept = true;
  }

  public void keep(byte[] data, int datagramEnd) {
    System.arraycopy(data, datagramEnd - BYTES, tailer, 0, BYTES);
    kept = true;
  }

  void forget() {
    kept = false;
  }

  public boolean isKept() {
    return kept;
  }

  /** How many triggers the board had counted beyond these counters. */
  public int countedBeyond(long readoutCounter, long busyCounter) {
    ByteBuffer fields = ByteBuffer.wrap(tailer);
    return fields.getInt(4) + fields.getInt(8) - (int) (readoutCounter + busyCounter);
  }

  /** With its own bunch counter it would pass for the next datagram, and the loss for throttle. */
  public byte[] asHeartbeat() {
    byte[] heartbeat = tailer.clone();
    ByteBuffer fields = ByteBuffer.wrap(heartbeat);
    fields.putInt(0, fields.getInt(0) - (1 << 30));
    return heartbeat;
  }
}
