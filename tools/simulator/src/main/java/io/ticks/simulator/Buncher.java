package io.ticks.simulator;

import io.ticks.protocol.Bunch;
import io.ticks.protocol.BunchEncoder;
import io.ticks.simulator.model.DatagramSink;
import io.ticks.simulator.model.Scenario;
import java.nio.ByteBuffer;

/** A board's counters, throttle and the bunch that it is filling. */
final class Buncher {
  static final long TIMEOUT_NANOS = 10_000_000;
  private static final int FULL = 24;
  private static final long NANOS_PER_SECOND = 1_000_000_000;
  private static final int NANOS_PER_CLOCK = 100;

  private final ByteBuffer bunch = ByteBuffer.allocate(Bunch.MAX_BYTES);
  private final boolean heartbeatsCount;
  private int size;
  private long firstNanos;
  private long dueNanos;
  private long bunchCounter;
  private long readoutCounter;
  private long busyCounter;
  private int ppsCounter;
  private long stampedReadout;
  private long stampedBusy;
  private long readoutSecond;

  Buncher(Scenario scenario, long nowNanos) {
    heartbeatsCount = scenario.heartbeatsAdvanceBunchCounter;
    dueNanos = nowNanos;
    bunchCounter = scenario.bunchCounter;
    readoutCounter = scenario.readoutCounter;
    busyCounter = scenario.busyCounter;
    ppsCounter = scenario.ppsCounter;
  }

  /** When the bunch leaves, unless it fills sooner. */
  long dueNanos() {
    return dueNanos;
  }

  boolean isEmpty() {
    return size == 0;
  }

  long readoutCounter() {
    return readoutCounter & 0xFFFF_FFFFL;
  }

  long busyCounter() {
    return busyCounter & 0xFFFF_FFFFL;
  }

  /** Counts a trigger, and says whether the throttle lets it be stamped. */
  boolean count(long nowNanos, boolean busy, long throttleNanos) {
    if (busy) {
      busyCounter++;
    } else {
      readoutCounter++;
    }
    return size < FULL - 1 || nowNanos - firstNanos >= throttleNanos;
  }

  void miscount(boolean ofBusyCounter, int excess) {
    if (ofBusyCounter) {
      busyCounter += excess;
    } else {
      readoutCounter += excess;
    }
  }

  /** Stamps the trigger that was just counted. */
  void stamp(long nowNanos, long stampNanos, boolean timeValid, boolean busy, int pps, int spi) {
    long second = stampNanos / NANOS_PER_SECOND;
    int clock = (int) (stampNanos - second * NANOS_PER_SECOND) / NANOS_PER_CLOCK;
    BunchEncoder.putTrigger(
        bunch, stampNanos, timeValid, busy, readoutCounter, busyCounter, pps, clock, spi);
    stampedReadout = readoutCounter;
    stampedBusy = busyCounter;
    ppsCounter = pps;
    if (!busy) {
      readoutSecond = second;
    }
    if (++size == 1) {
      firstNanos = nowNanos;
    } else if (size == FULL) {
      close(nowNanos);
    }
  }

  /** Makes the bunch due at once. */
  void close(long nowNanos) {
    dueNanos = nowNanos;
  }

  void send(int board, long nowNanos, boolean timeValid, boolean running, DatagramSink sink) {
    if (size > 0 || heartbeatsCount) {
      bunchCounter++;
    }
    // Counters far ahead of the last stamped trigger's would make its low bits ambiguous.
    long readout = size > 0 ? stampedReadout : readoutCounter;
    long busy = size > 0 ? stampedBusy : busyCounter;
    BunchEncoder.putTailer(
        bunch, bunchCounter, readout, busy, ppsCounter, readoutSecond, timeValid, running);
    int length = bunch.position();
    bunch.clear();
    size = 0;
    dueNanos = nowNanos + TIMEOUT_NANOS;
    sink.send(board, nowNanos, bunch.array(), length);
  }

  void zeroCounters() {
    readoutCounter = 0;
    busyCounter = 0;
    ppsCounter = 0;
  }

  void powerUp(long nowNanos) {
    zeroCounters();
    bunchCounter = 0;
    readoutSecond = 0;
    dueNanos = nowNanos;
  }
}
