package io.ticks.protocol;

import static io.ticks.protocol.BunchLayout.PPS_SHIFT;
import static io.ticks.protocol.BunchLayout.READOUT_SHIFT;
import static io.ticks.protocol.BunchLayout.SECOND_SHIFT;
import static io.ticks.protocol.BunchLayout.TAILER_BUSY;
import static io.ticks.protocol.BunchLayout.TAILER_BYTES;
import static io.ticks.protocol.BunchLayout.TAILER_FLAGS;
import static io.ticks.protocol.BunchLayout.TAILER_PPS;
import static io.ticks.protocol.BunchLayout.TAILER_READOUT;
import static io.ticks.protocol.BunchLayout.TAILER_SECOND;
import static io.ticks.protocol.BunchLayout.TAILER_VERSION;
import static io.ticks.protocol.BunchLayout.TICKS_PER_SECOND;
import static io.ticks.protocol.BunchLayout.TICKS_SHIFT;
import static io.ticks.protocol.BunchLayout.TRIGGER_BYTES;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;

/** Decodes datagrams without allocating. Each is decoded by itself, whatever came before it. */
public final class BunchDecoder {
  private static final VarHandle INT =
      MethodHandles.byteArrayViewVarHandle(int[].class, ByteOrder.BIG_ENDIAN);

  private BunchDecoder() {}

  /** Fills {@code into} from a datagram. After a refusal its content is undefined. */
  public static void decode(byte[] datagram, int offset, int length, Bunch into)
      throws MalformedBunchException {
    if (!Bunch.isPossibleLength(length)) {
      throw new MalformedBunchException(
          "length " + length + " is not a 20-byte tailer after 0 to 25 triggers of 12 bytes");
    }
    int size = (length - TAILER_BYTES) / TRIGGER_BYTES;
    into.size = size;
    readTailer(datagram, offset + size * TRIGGER_BYTES, into);
    readTriggers(datagram, offset, into);
  }

  private static void readTailer(byte[] datagram, int at, Bunch into) {
    into.bunchCounter = intAt(datagram, at);
    into.tailerReadout = intAt(datagram, at + TAILER_READOUT);
    into.tailerBusy = intAt(datagram, at + TAILER_BUSY);
    into.tailerPps = intAt(datagram, at + TAILER_PPS) >>> 16;
    into.tailerSecond = Integer.toUnsignedLong(intAt(datagram, at + TAILER_SECOND));
    into.tailerFlags = datagram[at + TAILER_FLAGS];
    into.formatVersion = datagram[at + TAILER_VERSION] & 0xFF;
  }

  private static void readTriggers(byte[] datagram, int offset, Bunch into)
      throws MalformedBunchException {
    // Each trigger takes the greatest value with its low bits that is not above the next one's.
    // Starting this far above the tailer gives the last trigger the value nearest to it.
    int readout = into.tailerReadout + 127;
    int busy = into.tailerBusy + 127;
    int pps = into.tailerPps + 1;
    boolean allBusy = into.size > 0;
    for (int i = into.size - 1; i >= 0; i--) {
      int at = offset + i * TRIGGER_BYTES;
      int first = intAt(datagram, at);
      int second = intAt(datagram, at + 4);
      int third = intAt(datagram, at + 8);
      int ticks = third >>> TICKS_SHIFT;
      if (ticks >= TICKS_PER_SECOND) {
        throw new MalformedBunchException(
            "trigger " + (i + 1) + " has " + ticks + " ticks of 8 ns, a whole second or more");
      }
      readout -= (readout - (first >>> READOUT_SHIFT)) & 0xFF;
      busy -= (busy - first) & 0xFF;
      pps -= (pps - (second >>> PPS_SHIFT)) & 3;
      into.firstWords[i] = first;
      into.secondWords[i] = second;
      into.nanoseconds[i] = ticks * 8 + (third & 7);
      into.readoutCounters[i] = readout;
      into.busyCounters[i] = busy;
      into.ppsCounters[i] = pps & 0xFFFF;
      into.taiSeconds[i] = secondNear(into.tailerSecond, second);
      allBusy &= into.busy(i);
    }
    // The tailer's second is that of the last read-out, however old.
    into.secondUncertain = allBusy;
  }

  /** The second from {@code near - 2} to {@code near + 1} that has the trigger's low bits. */
  private static long secondNear(long near, int secondWord) {
    long second = near + 1 - ((near + 1 - (secondWord >>> SECOND_SHIFT)) & 3);
    return second < 0 ? second + 4 : second;
  }

  private static int intAt(byte[] bytes, int at) {
    return (int) INT.get(bytes, at);
  }
}
