package io.ticks.swat;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.ByteChannel;

/** The gateway's end of a TCP connection in memory. What is under way when it breaks is lost. */
public final class CameraLink implements ByteChannel {
  private static final int SEND_BUFFER_BYTES = 1 << 17;

  /** While it is set, nothing reaches the camera. */
  public boolean stalled;

  /** The camera has closed its end in good order. */
  boolean finished;

  private final ByteBuffer toCamera = ByteBuffer.allocate(SEND_BUFFER_BYTES);
  private ByteBuffer toGateway = ByteBuffer.allocate(0);
  private boolean open = true;

  public void send(byte[] bytes) {
    if (bytes.length > 0) {
      toGateway =
          ByteBuffer.allocate(toGateway.remaining() + bytes.length)
              .put(toGateway)
              .put(bytes)
              .flip();
    }
  }

  boolean hasBytes() {
    return toCamera.position() > 0;
  }

  /** Up to so many of the bytes that are on their way to the camera. */
  byte[] deliver(int most) {
    byte[] bytes = new byte[stalled ? 0 : Math.min(most, toCamera.position())];
    toCamera.flip().get(bytes).compact();
    return bytes;
  }

  @Override
  public int read(ByteBuffer into) throws IOException {
    requireOpen();
    return finished && !toGateway.hasRemaining() ? -1 : move(toGateway, into);
  }

  @Override
  public int write(ByteBuffer from) throws IOException {
    requireOpen();
    return move(from, toCamera);
  }

  private static int move(ByteBuffer from, ByteBuffer to) {
    int count = Math.min(from.remaining(), to.remaining());
    to.put(from.slice().limit(count));
    from.position(from.position() + count);
    return count;
  }

  private void requireOpen() throws IOException {
    if (!open) {
      throw new IOException("Connection reset");
    }
  }

  @Override
  public boolean isOpen() {
    return open;
  }

  @Override
  public void close() {
    open = false;
  }
}
