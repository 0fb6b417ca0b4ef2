package io.ticks.intake;

import io.ticks.protocol.Bunch;
import io.ticks.protocol.BunchEncoder;
import java.nio.ByteBuffer;
import java.util.Arrays;

/** Makes a board's datagrams one trigger at a time. A test may change any field in between. */
public final class ScriptedBoard {
  public static final long SECOND = 1_000_000_000L;
  public static final long START_SECOND = 1_750_000_000L;

  public long stampNanos = (START_SECOND + 100) * SECOND;
  public long ppsZeroSecond = START_SECOND;
  public long stepNanos = 100_000;
  public long readoutCounter = 1000;
  public long busyCounter = 50;
  public long bunchCounter = 70;
  public int spi = 1;
  public boolean timeValid = true;
  public boolean running = true;

  private final ByteBuffer datagram = ByteBuffer.allocate(Bunch.MAX_BYTES);
  private long readoutSecond = START_SECOND + 99;
  private int ppsCounter = 99;

  public ScriptedBoard readouts(int count) {
    for (int i = 0; i < count; i++) {
      readoutCounter++;
      stamp(false);
      readoutSecond = stampNanos / SECOND;
    }
    return this;
  }

  public ScriptedBoard busies(int count) {
    for (int i = 0; i < count; i++) {
      busyCounter++;
      stamp(true);
    }
    return this;
  }

  private void stamp(boolean busy) {
    stampNanos += stepNanos;
    ppsCounter = (int) (stampNanos / SECOND - ppsZeroSecond) & 0xFFFF;
    BunchEncoder.putTrigger(
        datagram, stampNanos, timeValid, busy, readoutCounter, busyCounter, ppsCounter, 0, spi);
  }

  /** The triggers since the last datagram, or a heartbeat. */
  public byte[] datagram() {
    bunchCounter += datagram.position() > 0 ? 1 : 0;
    BunchEncoder.putTailer(
        datagram,
        bunchCounter,
        readoutCounter,
        busyCounter,
        ppsCounter,
        readoutSecond,
        timeValid,
        running);
    byte[] bytes = Arrays.copyOf(datagram.array(), datagram.position());
    datagram.clear();
    return bytes;
  }

  /** Starts a new run at the next second. */
  public void restart() {
    ppsZeroSecond = stampNanos / SECOND + 1;
    stampNanos = ppsZeroSecond * SECOND;
    readoutCounter = 0;
    busyCounter = 0;
    ppsCounter = 0;
  }
}
