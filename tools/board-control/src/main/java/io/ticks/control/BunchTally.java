package io.ticks.control;

import io.ticks.protocol.Bunch;
import io.ticks.protocol.TriggerClass;
import java.util.HashSet;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Counts of what a stretch of one board's datagrams shows. Nothing is compared across a loss. */
final class BunchTally {
  private static final int FULL = 24;
  private static final int SPI_BUSY_BIT = 1 << 15;

  int datagrams;
  int malformed;
  int otherFormats;

  /** How often the bunch counter went on by 1, and by more than any loss explains. */
  int counted;

  int leaps;

  /** How often a heartbeat left the bunch counter alone, added 1, and did anything else. */
  final int[] heartbeatSteps = new int[3];

  long triggers;
  long steps;
  long wrongSteps;
  long skips;
  int wrongTailers;
  final Set<Long> seconds = new HashSet<>();
  final Set<Long> secondsLessPps = new HashSet<>();
  int lateBusyBunches;
  int wrongBusySeconds;
  long spiWords;
  long wrongSpiWords;
  final LongSummaryStatistics fullNanos = new LongSummaryStatistics();

  private @Nullable Bunch previous;
  private @Nullable Bunch withTriggers;
  private long readoutSecond = -1;
  private int readoutPps;

  BunchTally(List<HeardDatagram> heard) {
    for (HeardDatagram datagram : heard) {
      datagrams++;
      datagram.bunch().ifPresentOrElse(this::add, () -> malformed++);
    }
  }

  private void add(Bunch bunch) {
    otherFormats += bunch.formatVersion() == Bunch.KNOWN_FORMAT_VERSION ? 0 : 1;
    if (previous != null) {
      int step = (int) (bunch.bunchCounter() - previous.bunchCounter());
      counted += step == 1 ? 1 : 0;
      leaps += Math.abs((long) step) > 0xFF ? 1 : 0;
      if (bunch.size() == 0) {
        heartbeatSteps[step == 0 || step == 1 ? step : 2]++;
      }
      if (step != 1 && (step != 0 || bunch.size() > 0)) {
        withTriggers = null;
        readoutSecond = -1;
      }
    }
    previous = bunch;
    if (bunch.size() > 0) {
      addCounters(bunch);
      addTimes(bunch);
      addSpi(bunch);
    }
  }

  private void addCounters(Bunch bunch) {
    int last = bunch.size() - 1;
    triggers += bunch.size();
    if (withTriggers != null) {
      step(withTriggers, withTriggers.size() - 1, bunch, 0);
    }
    for (int i = 1; i <= last; i++) {
      step(bunch, i - 1, bunch, i);
    }
    if (bunch.readoutCounter(last) != bunch.tailerReadoutCounter()
        || bunch.busyCounter(last) != bunch.tailerBusyCounter()) {
      wrongTailers++;
    }
    withTriggers = bunch;
  }

  private void step(Bunch from, int before, Bunch to, int after) {
    int readout = (int) (to.readoutCounter(after) - from.readoutCounter(before));
    int busy = (int) (to.busyCounter(after) - from.busyCounter(before));
    steps++;
    wrongSteps += readout + busy == 1 && busy == (to.busy(after) ? 1 : 0) ? 0 : 1;
    skips += readout + busy > 1 ? 1 : 0;
  }

  private void addTimes(Bunch bunch) {
    if (bunch.size() >= FULL) {
      fullNanos.accept(bunch.taiNanos(bunch.size() - 1) - bunch.taiNanos(0));
    }
    if (bunch.secondUncertain() && readoutSecond >= 0 && bunch.ppsCounter(0) != readoutPps) {
      lateBusyBunches++;
      wrongBusySeconds += bunch.tailerTaiSeconds() == readoutSecond ? 0 : 1;
    }
    for (int i = 0; i < bunch.size(); i++) {
      if (!bunch.busy(i)) {
        readoutSecond = bunch.taiSeconds(i);
        readoutPps = bunch.ppsCounter(i);
        seconds.add(readoutSecond);
        secondsLessPps.add(readoutSecond - readoutPps);
      }
    }
  }

  private void addSpi(Bunch bunch) {
    for (int i = 0; i < bunch.size(); i++) {
      int word = bunch.spi(i);
      if (word != TriggerClass.SPI_OFF && word != TriggerClass.SPI_TIMEOUT) {
        spiWords++;
        boolean busy = (word & SPI_BUSY_BIT) != 0;
        wrongSpiWords +=
            busy == bunch.busy(i) && TriggerClass.of(word) != TriggerClass.UNKNOWN ? 0 : 1;
      }
    }
  }
}
