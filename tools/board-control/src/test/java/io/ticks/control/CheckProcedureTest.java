package io.ticks.control;

import static io.ticks.control.AlteredBoard.SECOND;
import static org.assertj.core.api.Assertions.assertThat;

import io.ticks.control.CheckFindings.Finding;
import io.ticks.control.CheckFindings.Outcome;
import io.ticks.protocol.CommandWord;
import io.ticks.protocol.CommandWord.Function;
import io.ticks.protocol.internal.BoardOid;
import io.ticks.simulator.SimulatedBoard.State;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.IntConsumer;
import java.util.function.LongUnaryOperator;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.snmp4j.smi.Counter64;

class CheckProcedureTest {
  private static final int SLOW = 200;
  private static final int FAST = 40_000;
  private static final List<Assumption> NEVER_SHOWN =
      List.of(Assumption.PROMPT_TRIGGERS, Assumption.GLITCHES, Assumption.CDTS);

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 4})
  void theEmulatorAgreesInAllThatAFastCameraShows(int seed) throws Exception {
    AlteredBoard altered =
        new AlteredBoard(
            s -> s.rateHz(FAST).seed(seed).heartbeatsAdvanceBunchCounter(seed % 2 == 0));
    CheckFindings findings = altered.check();

    assertThat(findings.all())
        .filteredOn(finding -> finding.outcome() != Outcome.AGREES)
        .allMatch(finding -> finding.outcome() == Outcome.NOT_SHOWN)
        .extracting(Finding::assumption)
        .filteredOn(assumption -> !NEVER_SHOWN.contains(assumption))
        .containsExactly(Assumption.BUSY_SECOND, Assumption.EARLY_GET_READY);
    assertThat(findings.obstacle()).isEmpty();
    assertThat(altered.board.state()).isEqualTo(State.STANDBY);
    assertThat(altered.board.throttleNanos()).isZero();
  }

  static Stream<Arguments> otherFirmware() {
    return Stream.of(
        differs(
            Assumption.COMMAND_ORDER,
            SLOW,
            b -> b.onCommand = word -> new CommandWord(Long.reverseBytes(word.bits()))),
        differs(Assumption.ECHO, SLOW, b -> b.echoes = false),
        differs(Assumption.OIDS, SLOW, b -> b.onSnmp = values -> values.remove(BoardOid.LINK)),
        differs(Assumption.OIDS, SLOW, b -> snmp(b, BoardOid.DESTINATION_PORT, port -> port >> 8)),
        differs(
            Assumption.SPI_FLAG,
            SLOW,
            b -> snmp(b, BoardOid.STATUS, word -> (word & ~4) | (word & 4) << 2)),
        differs(Assumption.SPI_AT_POWER_UP, SLOW, b -> b.board.spi(true)),
        differs(Assumption.UPTIME, SLOW, b -> snmp(b, BoardOid.UPTIME, ticks -> ticks / 100)),
        differs(
            Assumption.SNMP_SECOND,
            SLOW,
            b -> snmp(b, BoardOid.TAI_SECONDS, s -> (b.nanos() + SECOND / 2) / SECOND)),
        differs(Assumption.SNMP_SECOND, SLOW, b -> snmp(b, BoardOid.TAI_SECONDS, s -> s - 37)),
        differs(Assumption.BUNCH_ORDER, SLOW, b -> b.onDatagram = CheckProcedureTest::swapWords),
        differs(Assumption.HEARTBEAT_COUNTER, SLOW, b -> tailer(b, 0, counter -> 3 * counter)),
        differs(Assumption.COUNTERS, SLOW, b -> tailer(b, 4, counter -> counter + 1)),
        differs(Assumption.SECONDS, SLOW, b -> tailer(b, 12, word -> word + (word >>> 16 << 18))),
        differs(
            Assumption.BUSY_SECOND,
            SLOW,
            b -> {
              b.board.alwaysBusy(true);
              tailer(b, 14, second -> b.nanos() / SECOND);
            }),
        differs(
            Assumption.SPI_BITS,
            SLOW,
            b ->
                b.onDatagram =
                    d -> triggers(d, at -> d.putShort(at, Short.reverseBytes(d.getShort(at))))),
        differs(Assumption.EARLY_GET_READY, SLOW, b -> b.board.timeValid(false)),
        differs(Assumption.SECOND_GET_READY, SLOW, b -> onGetReady(b, State.READY)),
        differs(Assumption.SECOND_GET_READY, SLOW, b -> onGetReady(b, State.RUNNING)),
        differs(Assumption.ONE_EXTERNAL, FAST, b -> queueTriggers(b, true)),
        differs(Assumption.EXTERNAL_RESET, FAST, b -> queueTriggers(b, false)),
        differs(Assumption.THROTTLE_TIME, FAST, b -> throttle(b, 0xFFFE, 0xFFFE - 20)),
        differs(Assumption.THROTTLE_TIME, FAST, b -> throttle(b, 0xFFFE, 0x7FFF)),
        differs(
            Assumption.THROTTLE_COUNTERS,
            FAST,
            b -> tailer(b, 4, counter -> counter + (b.board.throttleNanos() > 16 ? 5 : 0))),
        differs(Assumption.THROTTLE_ZERO, FAST, b -> throttle(b, 0, 0xFFFE)),
        differs(Assumption.RESET_COUNTER, SLOW, CheckProcedureTest::zeroBunchCounterOnReset));
  }

  @ParameterizedTest
  @MethodSource("otherFirmware")
  void firmwareThatDiffersInOnePointIsFoundToDifferInThatAlone(
      Assumption assumption, int hertz, Consumer<AlteredBoard> change) throws Exception {
    AlteredBoard altered = new AlteredBoard(s -> s.rateHz(hertz));
    change.accept(altered);

    assertThat(altered.check().all())
        .filteredOn(finding -> finding.outcome() == Outcome.DIFFERS)
        .extracting(Finding::assumption)
        .containsExactly(assumption);
  }

  @Test
  void everyPointThatCanBeShownHasFirmwareThatDiffers() {
    assertThat(Stream.concat(NEVER_SHOWN.stream(), otherFirmware().map(row -> row.get()[0])))
        .containsOnly((Object[]) Assumption.values());
  }

  @Test
  void aBoardWithNoCameraAndNoSnmpShowsLittleAndDiffersInNothing() throws Exception {
    AlteredBoard altered = new AlteredBoard(s -> s.rateHz(0));
    altered.servesSnmp = false;
    altered.onCommand = word -> word.function() == Function.EXTERNAL_TRIGGER ? null : word;

    assertThat(altered.check().all())
        .noneMatch(finding -> finding.outcome() == Outcome.DIFFERS)
        .filteredOn(finding -> finding.outcome() == Outcome.AGREES)
        .extracting(Finding::assumption)
        .containsExactly(
            Assumption.COMMAND_ORDER,
            Assumption.ECHO,
            Assumption.BUNCH_ORDER,
            Assumption.HEARTBEAT_COUNTER,
            Assumption.SECOND_GET_READY,
            Assumption.RESET_COUNTER);
  }

  @Test
  void aBusyCameraShowsHowItsBunchesAreDated() throws Exception {
    AlteredBoard altered = new AlteredBoard(s -> s.rateHz(SLOW));
    altered.board.alwaysBusy(true);

    assertThat(altered.check().of(Assumption.BUSY_SECOND).outcome()).isEqualTo(Outcome.AGREES);
  }

  @Test
  void aBoardWithNoLockShowsThatItIgnoresGetReadyAndEndsTheCheck() throws Exception {
    AlteredBoard altered = new AlteredBoard(s -> s.rateHz(SLOW));
    altered.board.timeValid(false);
    altered.onCommand = word -> word.equals(CommandWord.getReady()) ? null : word;
    CheckFindings findings = altered.check();

    assertThat(findings.of(Assumption.EARLY_GET_READY).outcome()).isEqualTo(Outcome.AGREES);
    assertThat(findings.obstacle()).get().asString().contains("no White Rabbit lock");
  }

  @Test
  void lostDatagramsAreNoDifference() throws Exception {
    AlteredBoard altered = new AlteredBoard(s -> s.rateHz(FAST));
    int[] sent = {0};
    altered.lost = () -> sent[0]++ % 37 == 0;

    assertThat(altered.check().all()).noneMatch(finding -> finding.outcome() == Outcome.DIFFERS);
  }

  private static Arguments differs(
      Assumption assumption, int hertz, Consumer<AlteredBoard> change) {
    return Arguments.of(assumption, hertz, Named.of("altered", change));
  }

  private static void snmp(AlteredBoard b, BoardOid oid, LongUnaryOperator change) {
    b.onSnmp =
        values -> {
          long value = new SnmpReading(values, Instant.EPOCH).number(oid);
          values.put(oid, new Counter64(change.applyAsLong(value)));
        };
  }

  private static void tailer(AlteredBoard b, int offset, LongUnaryOperator change) {
    b.onDatagram =
        datagram -> {
          int at = datagram.limit() - 20 + offset;
          datagram.putInt(at, (int) change.applyAsLong(datagram.getInt(at)));
        };
  }

  private static void triggers(ByteBuffer datagram, IntConsumer atEach) {
    for (int at = 0; at < datagram.limit() - 20; at += 12) {
      atEach.accept(at);
    }
  }

  private static void swapWords(ByteBuffer datagram) {
    for (int at = 0; at < datagram.limit(); at += 4) {
      datagram.putInt(at, Integer.reverseBytes(datagram.getInt(at)));
    }
  }

  private static void onGetReady(AlteredBoard b, State resets) {
    b.onCommand =
        word ->
            word.equals(CommandWord.getReady()) && b.board.state() == resets
                ? CommandWord.reset()
                : word;
  }

  /** Firmware with a queue, or with one trigger that outlasts a reset. */
  private static void queueTriggers(AlteredBoard b, boolean many) {
    b.onCommand =
        word -> {
          boolean trigger = word.function() == Function.EXTERNAL_TRIGGER;
          if (many ? word.equals(CommandWord.reset()) : trigger) {
            b.queued.clear();
          }
          if (trigger) {
            b.queued.add(word.triggerTimeAfter(b.nanos()));
          }
          return trigger ? null : word;
        };
  }

  private static void throttle(AlteredBoard b, int value, int actsAs) {
    b.onCommand =
        word ->
            word.function() == Function.THROTTLE && word.value() == value
                ? CommandWord.throttle((actsAs + 1) * CommandWord.THROTTLE_TICK_NANOS)
                : word;
  }

  private static void zeroBunchCounterOnReset(AlteredBoard b) {
    long[] newest = {0};
    long[] zero = {0};
    b.onCommand =
        word -> {
          zero[0] = word.equals(CommandWord.reset()) ? newest[0] : zero[0];
          return word;
        };
    tailer(b, 0, counter -> (newest[0] = counter) - zero[0]);
  }
}
