package io.ticks.protocol.internal.swat;

/** A camera's bytes do not follow SWAT's protocol, so nothing after them can be trusted. */
public final class MalformedPacketException extends Exception {
  private static final long serialVersionUID = 1L;

  MalformedPacketException(String cause) {
    super(cause);
  }
}
