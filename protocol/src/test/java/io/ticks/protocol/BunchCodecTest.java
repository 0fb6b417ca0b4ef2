package io.ticks.protocol;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BunchCodecTest {
  private static final long SECOND = 1_000_000_000L;
  private static final long LOW_32 = 0xFFFF_FFFFL;

  private record Stamp(
      long taiNanos,
      boolean timeValid,
      boolean busy,
      long readouts,
      long busies,
      int pps,
      int clock,
      int spi) {
    static Stamp of(Bunch b, int i) {
      return new Stamp(
          b.taiNanos(i),
          b.timeValid(i),
          b.busy(i),
          b.readoutCounter(i),
          b.busyCounter(i),
          b.ppsCounter(i),
          b.clockCounter(i),
          b.spi(i));
    }

    Stamp modulo(long periodNanos) {
      return new Stamp(
          Math.floorMod(taiNanos, periodNanos), timeValid, busy, readouts, busies, pps, clock, spi);
    }

    void put(ByteBuffer out) {
      BunchEncoder.putTrigger(out, taiNanos, timeValid, busy, readouts, busies, pps, clock, spi);
    }
  }

  private final Bunch bunch = new Bunch();
  private final ByteBuffer datagram = ByteBuffer.allocate(Bunch.MAX_BYTES + 3);

  @Test
  void whatABoardSendsIsDecodedToTheSameValues() throws MalformedBunchException {
    for (long seed = 0; seed < 300; seed++) {
      SplittableRandom random = new SplittableRandom(seed);
      long nanos =
          random.nextLong(seed % 3 == 0 ? SECOND : (1L << 32) * SECOND - 1_000_000 * SECOND);
      long ppsZero = nanos / SECOND - random.nextInt(65_500, 65_536);
      long readouts = LOW_32 - random.nextInt(3000);
      long busies = LOW_32 - random.nextInt(3000);
      long readoutSecond = -1;
      for (int number = 0; number < 30; number++) {
        // Hours may pass with only busy triggers, whose second the tailer does not give.
        nanos += random.nextLong(random.nextInt(9) == 0 ? 2000 * SECOND : SECOND);
        double busyShare = random.nextInt(3) / 2.0;
        List<Stamp> sent = new ArrayList<>();
        datagram.clear().position(3);
        for (int i = random.nextInt(1, 26); i > 0; i--) {
          nanos += random.nextInt(200, 400_000);
          boolean busy = readoutSecond >= 0 && random.nextDouble() < busyShare;
          int step = random.nextInt(9) == 0 ? random.nextInt(1, 256) : 1;
          readouts = (readouts + (busy ? 0 : step)) & LOW_32;
          busies = (busies + (busy ? step : 0)) & LOW_32;
          readoutSecond = busy ? readoutSecond : nanos / SECOND;
          sent.add(
              new Stamp(
                  nanos,
                  random.nextBoolean(),
                  busy,
                  readouts,
                  busies,
                  (int) (nanos / SECOND - ppsZero) & 0xFFFF,
                  random.nextInt(1 << 26),
                  random.nextInt(1 << 16)));
        }
        sent.forEach(stamp -> stamp.put(datagram));
        BunchEncoder.putTailer(
            datagram,
            LOW_32 - number,
            readouts,
            busies,
            sent.get(sent.size() - 1).pps(),
            readoutSecond,
            true,
            true);

        BunchDecoder.decode(datagram.array(), 3, datagram.position() - 3, bunch);

        List<Stamp> decoded = new ArrayList<>();
        for (int i = 0; i < bunch.size(); i++) {
          decoded.add(Stamp.of(bunch, i));
        }
        boolean allBusy = sent.stream().allMatch(Stamp::busy);
        assertThat(bunch.secondUncertain()).isEqualTo(allBusy);
        long periodNanos = allBusy ? 4 * SECOND : Long.MAX_VALUE;
        assertThat(decoded.stream().map(stamp -> stamp.modulo(periodNanos)))
            .as("seed %d", seed)
            .isEqualTo(sent.stream().map(stamp -> stamp.modulo(periodNanos)).toList());
        assertThat(bunch.bunchCounter()).isEqualTo(LOW_32 - number);
      }
    }
  }

  @Test
  void busyTriggersThatNothingDatesSayThatTheirSecondIsUncertain() throws MalformedBunchException {
    new Stamp(1006 * SECOND, true, true, 5, 9, 36, 0, 0).put(datagram);
    BunchEncoder.putTailer(datagram, 1, 5, 9, 36, 1000, true, true);

    BunchDecoder.decode(datagram.array(), 0, datagram.position(), bunch);

    assertThat(bunch.secondUncertain()).isTrue();
    assertThat(bunch.taiSeconds(0) % 4).isEqualTo(1006 % 4);
  }

  @Test
  void aLengthThatNoBunchHasIsRefusedByName() {
    for (int length : new int[] {0, 19, 21, 31, 332}) {
      assertThatThrownBy(() -> BunchDecoder.decode(new byte[400], 0, length, bunch))
          .isInstanceOf(MalformedBunchException.class)
          .hasMessageContaining("length " + length);
    }
  }

  @ParameterizedTest
  @CsvSource({
    "0x0000, unknown",
    "0xAAAA, unknown",
    "0x0001, physics",
    "0xFF82, physics",
    "0x0005, calibration",
    "0x0008, single_pe",
    "0x0010, software",
    "0x8020, pedestal",
    "0x0040, slow_control",
    "0x0028, unknown",
    "0x0080, unknown"
  })
  void theSpiWordNamesTheClass(String spi, String label) {
    assertThat(TriggerClass.of(Integer.decode(spi)).label()).isEqualTo(label);
  }
}
