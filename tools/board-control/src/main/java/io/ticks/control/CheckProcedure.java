package io.ticks.control;

import io.ticks.protocol.Bunch;
import io.ticks.protocol.CommandWord;
import io.ticks.protocol.internal.BoardOid;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/** The steps of {@code board check}, in order. It leaves the board in standby. */
final class CheckProcedure {
  private static final long MILLIS = 1_000_000;
  private static final long SECOND = 1_000_000_000;

  /** Starting several boards on one PPS allows for this much error in where a second begins. */
  private static final long PPS_TOLERANCE_NANOS = 200 * MILLIS;

  private final BoardUnderTest board;
  private final CheckFindings findings = new CheckFindings();
  private final CheckedCommands commands;
  private final BoardClock hostClock;

  private CheckProcedure(BoardUnderTest board, BoardClock hostClock) {
    this.board = board;
    this.hostClock = hostClock;
    commands = new CheckedCommands(board, findings);
  }

  /**
   * Puts the board through all steps that it gets to.
   *
   * @param destination the words that make it send to this host
   * @param hostClock stands in for the board's where SNMP does not give that
   */
  static CheckFindings run(
      BoardUnderTest board, List<CommandWord> destination, BoardClock hostClock)
      throws IOException, InterruptedException {
    return new CheckProcedure(board, hostClock).run(destination);
  }

  private CheckFindings run(List<CommandWord> destination)
      throws IOException, InterruptedException {
    Optional<SnmpReading> first = board.read(BoardOid.values());
    Long uptime = first.isPresent() ? commands.number(BoardOid.UPTIME) : null;
    long begun = board.ticker().nanos();
    commands.findOrder();
    commands.send(CommandWord.reset());
    setUp(first, destination);
    List<HeardDatagram> standby = commands.listenAfresh(400 * MILLIS);
    if (standby.isEmpty()) {
      if (first.isEmpty() && !commands.anyEchoed()) {
        findings.stop("the board does not answer; check power, link, address and --port.");
        return findings;
      }
      findings.stop("no bunch arrived; check --to, --mac and this host's firewall.");
    } else if (isReadable(standby) && hasLock(standby)) {
      runningBoard();
    }
    commands.send(CommandWord.reset());
    commands.send(CommandWord.throttleOff());
    commands.judgeEchoes();
    SnmpEvidence.ofUptime(
        uptime, commands.number(BoardOid.UPTIME), board.ticker().nanos() - begun, findings);
    return findings;
  }

  private void setUp(Optional<SnmpReading> first, List<CommandWord> destination)
      throws IOException, InterruptedException {
    List<CommandWord> settings = new ArrayList<>(destination);
    settings.add(CommandWord.throttle(200_000));
    for (CommandWord word : settings) {
      commands.send(word);
    }
    if (first.isPresent()) {
      SnmpEvidence.ofFirstReading(first.get(), findings);
      board
          .read(BoardOid.values())
          .ifPresent(now -> SnmpEvidence.ofSettings(now, settings, findings));
    }
    commands.send(CommandWord.throttleOff());
    commands.send(CommandWord.spi(false));
    Long off = commands.number(BoardOid.STATUS);
    commands.send(CommandWord.spi(true));
    first.ifPresent(
        before -> SnmpEvidence.ofSpi(before, off, commands.number(BoardOid.STATUS), findings));
  }

  private boolean isReadable(List<HeardDatagram> heard) {
    boolean readable = BunchEvidence.ofLayout(new BunchTally(heard), findings);
    if (!readable) {
      findings.stop("its bunches cannot be read, so what rests on them is not shown.");
    }
    return readable;
  }

  private boolean hasLock(List<HeardDatagram> standby) throws IOException, InterruptedException {
    if (HeardDatagram.bunches(standby).anyMatch(Bunch::tailerTimeValid)) {
      return true;
    }
    commands.send(CommandWord.getReady());
    List<HeardDatagram> after = commands.listenAfresh(2200 * MILLIS);
    if (HeardDatagram.bunches(after).limit(1).anyMatch(bunch -> !bunch.tailerTimeValid())) {
      boolean started = HeardDatagram.bunches(after).anyMatch(Bunch::running);
      findings.put(
          Assumption.EARLY_GET_READY, !started, started ? "it started" : "it did not start");
    }
    commands.send(CommandWord.reset());
    boolean locked = HeardDatagram.bunches(after).anyMatch(Bunch::tailerTimeValid);
    if (!locked) {
      findings.stop(
          "it has no White Rabbit lock; check it again once 'status' shows a valid time.");
    }
    return locked;
  }

  private void runningBoard() throws IOException, InterruptedException {
    Optional<BoardClock> snmpClock =
        BoardClock.watch(board.ticker(), () -> board.read(BoardOid.TAI_SECONDS));
    BoardClock clock = snmpClock.orElse(hostClock);
    List<HeardDatagram> free = new ArrayList<>(start(clock, 2));
    if (free.isEmpty()) {
      free.addAll(start(clock, 1));
      if (free.isEmpty()) {
        findings.stop("it did not start on get-ready, so what needs a running board is not shown.");
        return;
      }
      findings.put(Assumption.SECOND_GET_READY, false, "it starts on one, but not on two");
    }
    findings.put(Assumption.COMMAND_ORDER, true, "it obeys them");
    ExternalTriggerCheck external = new ExternalTriggerCheck(commands, clock, findings);
    free.addAll(external.tryTwoAtOnce());
    if (!isReadable(free)) {
      return;
    }
    snmpClock.ifPresent(found -> judgeClock(found, free));
    BunchTally tally = new BunchTally(free);
    BunchEvidence.ofTriggers(tally, findings);
    BunchEvidence.ofThrottle(
        tally,
        throttled(CommandWord.THROTTLE_OFF * CommandWord.THROTTLE_TICK_NANOS),
        throttled(CommandWord.THROTTLE_TICK_NANOS),
        findings);
    commands.send(CommandWord.throttleOff());
    if (runsOnAfterGetReady()) {
      external.tryAcrossReset();
    }
    reset();
  }

  /** What it sends from its first running datagram on; nothing if it does not start. */
  private List<HeardDatagram> start(BoardClock clock, int times)
      throws IOException, InterruptedException {
    commands.send(CommandWord.reset());
    commands.listen(Math.floorMod(300 * MILLIS - clock.taiNanos(), SECOND));
    for (int i = 0; i < times; i++) {
      commands.send(CommandWord.getReady());
    }
    return commands.listen(1200 * MILLIS).stream()
        .dropWhile(datagram -> datagram.bunch().filter(Bunch::running).isEmpty())
        .toList();
  }

  /** A board starts on a PPS, and its stamps show which second that was. */
  private void judgeClock(BoardClock clock, List<HeardDatagram> running) {
    long start = running.get(0).nanos() + clock.offsetNanos();
    long ahead = Math.floorMod(start + SECOND / 2, SECOND) - SECOND / 2;
    for (HeardDatagram datagram : running) {
      Bunch bunch = datagram.bunch().filter(b -> b.size() > 0 && !b.secondUncertain()).orElse(null);
      if (bunch != null) {
        ahead = datagram.nanos() + clock.offsetNanos() - bunch.taiNanos(bunch.size() - 1);
        break;
      }
    }
    findings.put(
        Assumption.SNMP_SECOND,
        Math.abs(ahead) <= PPS_TOLERANCE_NANOS,
        String.format(
            Locale.ROOT, "it is %+.1f s from the bunches' time", (double) ahead / SECOND));
  }

  private BunchTally throttled(long nanos) throws IOException, InterruptedException {
    commands.send(CommandWord.throttle(nanos));
    return new BunchTally(commands.listenAfresh(400 * MILLIS));
  }

  private boolean runsOnAfterGetReady() throws IOException, InterruptedException {
    List<HeardDatagram> heard = new ArrayList<>(commands.listenAfresh(50 * MILLIS));
    commands.send(CommandWord.getReady());
    heard.addAll(commands.listen(1200 * MILLIS));
    long[] counts =
        HeardDatagram.bunches(heard)
            .mapToLong(bunch -> bunch.running() ? bunch.tailerReadoutCounter() : -1)
            .toArray();
    if (counts.length == 0) {
      return false;
    }
    // Datagrams may overtake each other, but not by half the run.
    boolean harmless = Arrays.stream(counts).allMatch(count -> count >= Math.max(0, counts[0] / 2));
    findings.put(
        Assumption.SECOND_GET_READY,
        harmless,
        harmless ? "it ran on" : "it stopped, or counted anew");
    return harmless;
  }

  private void reset() throws IOException, InterruptedException {
    long before = highestBunchCounter(commands.listenAfresh(100 * MILLIS));
    commands.send(CommandWord.reset());
    long after = highestBunchCounter(commands.listenAfresh(100 * MILLIS));
    if (before > 0 && after >= 0) {
      findings.put(
          Assumption.RESET_COUNTER,
          (int) (after - before) >= 0,
          before + " before, " + after + " after");
    }
  }

  private static long highestBunchCounter(List<HeardDatagram> heard) {
    return HeardDatagram.bunches(heard).mapToLong(Bunch::bunchCounter).max().orElse(-1);
  }
}
