package io.ticks.control;

import io.ticks.protocol.CommandWord;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalLong;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/**
 * Tries a running board's external trigger. Its stamps are told from other triggers' by their fixed
 * lag, which is found first.
 */
final class ExternalTriggerCheck {
  private static final long LEAD_NANOS = 300_000_000;
  private static final long AFTER_NANOS = 150_000_000;
  private static final long TOLERANCE_NANOS = 25;
  private static final int SHOTS = 4;

  private final CheckedCommands commands;
  private final BoardClock clock;
  private final CheckFindings findings;
  private final List<HeardDatagram> heard = new ArrayList<>();
  private OptionalLong lagNanos = OptionalLong.empty();

  ExternalTriggerCheck(CheckedCommands commands, BoardClock clock, CheckFindings findings) {
    this.commands = commands;
    this.clock = clock;
    this.findings = findings;
  }

  /** Returns all that the board sent meanwhile. */
  List<HeardDatagram> tryTwoAtOnce() throws IOException, InterruptedException {
    List<long[]> lags = new ArrayList<>();
    for (int shot = 0; shot < SHOTS; shot++) {
      long time = order(LEAD_NANOS);
      lags.add(lags(waitPast(time), time).toArray());
    }
    lagNanos =
        lags.stream()
            .flatMapToLong(LongStream::of)
            .filter(
                lag ->
                    lags.stream().filter(own -> has(LongStream.of(own), lag)).count() >= SHOTS - 1)
            .findFirst();
    if (lagNanos.isPresent()) {
      long first = order(2 * LEAD_NANOS);
      long second = order(2 * LEAD_NANOS + AFTER_NANOS);
      List<HeardDatagram> both = waitPast(second);
      if (fired(both, first) || fired(both, second)) {
        findings.put(
            Assumption.ONE_EXTERNAL,
            !(fired(both, first) && fired(both, second)),
            "of two, it fired %s; stamps lag by %s ns"
                .formatted(
                    fired(both, first)
                        ? (fired(both, second) ? "both" : "the first")
                        : "the second",
                    lagNanos.getAsLong()));
      }
    }
    return heard;
  }

  /** Orders a trigger for after a reset and a new start. */
  void tryAcrossReset() throws IOException, InterruptedException {
    if (lagNanos.isPresent()) {
      long time = order(1_700_000_000);
      commands.send(CommandWord.reset());
      commands.send(CommandWord.getReady());
      commands.listen(time - AFTER_NANOS - clock.taiNanos());
      List<HeardDatagram> around = waitPast(time);
      if (!around.isEmpty() && HeardDatagram.bunches(around).allMatch(bunch -> bunch.running())) {
        boolean fired = fired(around, time);
        findings.put(
            Assumption.EXTERNAL_RESET,
            !fired,
            fired ? "it fired after the new start" : "it did not fire");
      }
    }
  }

  private long order(long leadNanos) throws IOException, InterruptedException {
    long time = clock.triggerTimeIn(leadNanos);
    commands.send(CommandWord.externalTrigger(time));
    return time;
  }

  private List<HeardDatagram> waitPast(long time) throws InterruptedException {
    List<HeardDatagram> more = commands.listen(time + AFTER_NANOS - clock.taiNanos());
    heard.addAll(more);
    return more;
  }

  private boolean fired(List<HeardDatagram> datagrams, long time) {
    return has(lags(datagrams, time), lagNanos.orElseThrow());
  }

  private static boolean has(LongStream lags, long wanted) {
    return lags.anyMatch(lag -> Math.abs(lag - wanted) <= TOLERANCE_NANOS);
  }

  private static LongStream lags(List<HeardDatagram> datagrams, long time) {
    return HeardDatagram.bunches(datagrams)
        .flatMapToLong(
            bunch -> IntStream.range(0, bunch.size()).mapToLong(i -> bunch.taiNanos(i) - time))
        .filter(lag -> Math.abs(lag) <= TriggerVerifier.REACH_NANOS);
  }
}
