package io.ticks.control;

import io.ticks.errors.FailureException;
import io.ticks.errors.InputException;
import io.ticks.protocol.CommandWord;
import io.ticks.protocol.internal.BoardOid;
import java.io.Closeable;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Commands to a set of boards. A board that fails is left out from then on, and named at the end.
 */
final class ControlSession implements Closeable {
  // The pause that the boards' usual controller leaves between commands.
  static final long PAUSE_MILLIS = 50;

  private final ControlSettings settings;
  private final Consumer<String> sent;
  private final Consumer<String> warnings;
  private final List<BoardEndpoint> boards;
  private final List<String> failures = new ArrayList<>();
  private final Set<BoardEndpoint> unsendable = new HashSet<>();
  private final CommandLink link;
  private @Nullable SnmpLink snmp;
  private boolean hasSent;

  ControlSession(
      List<BoardEndpoint> boards,
      ControlSettings settings,
      Consumer<String> sent,
      Consumer<String> warnings)
      throws IOException {
    this.boards = new ArrayList<>(boards);
    this.settings = settings;
    this.sent = sent;
    this.warnings = warnings;
    requireOwnPorts(boards, "command_port", BoardEndpoint::commandPort);
    link =
        new CommandLink(
            (board, e) -> {
              if (unsendable.add(board)) {
                warn("cannot send to " + board + ": " + e.getMessage() + ".");
              }
            });
  }

  /** Without this, one board would answer for all that share its address. */
  static void requireOwnPorts(
      List<BoardEndpoint> boards, String column, Function<BoardEndpoint, Integer> port) {
    Map<String, BoardEndpoint> seen = new HashMap<>();
    for (BoardEndpoint board : boards) {
      String endpoint = board.address().getHostAddress() + ":" + port.apply(board);
      BoardEndpoint other = seen.put(endpoint, board);
      if (other != null) {
        throw new InputException(
            "telescopes %d and %d would both be asked at %s; give each its own %s in the array file."
                .formatted(other.telescopeId(), board.telescopeId(), endpoint, column));
      }
    }
  }

  /** The boards that have not failed. */
  List<BoardEndpoint> boards() {
    return List.copyOf(boards);
  }

  boolean isDryRun() {
    return settings.dryRun();
  }

  Duration timeout() {
    return settings.timeout();
  }

  int retries() {
    return settings.retries();
  }

  /** For checks on the side. Commands work without SNMP, so it waits only briefly. */
  SnmpLink snmp() throws IOException {
    if (snmp == null) {
      snmp = new SnmpLink(settings.community(), timeout().dividedBy(8), 1);
    }
    return snmp;
  }

  /** The status word and clock of each board that answers SNMP. */
  Map<BoardEndpoint, SnmpReading> readState() throws IOException {
    return isDryRun() ? Map.of() : snmp().read(boards, BoardOid.STATUS, BoardOid.TAI_SECONDS);
  }

  /** The board's time to within 0.1 s, if SNMP gives it. */
  Optional<BoardClock> watchClock(BoardEndpoint board) throws IOException, InterruptedException {
    SnmpLink reader = snmp();
    return BoardClock.watch(Ticker.SYSTEM, () -> reader.read(board, BoardOid.TAI_SECONDS));
  }

  /** Sends a request that does no harm when it comes twice. */
  void send(Function<BoardEndpoint, BoardRequest> requests)
      throws IOException, InterruptedException {
    send(requests, retries(), timeout());
  }

  /** Returns the {@code nanoTime} of each echo. */
  Map<BoardEndpoint, Long> send(
      Function<BoardEndpoint, BoardRequest> requests, int repeats, Duration interval)
      throws IOException, InterruptedException {
    Map<BoardEndpoint, CommandWord> words = new LinkedHashMap<>();
    boards.forEach(board -> words.put(board, requests.apply(board).word()));
    Map<BoardEndpoint, Long> echoed = Map.of();
    if (!isDryRun()) {
      Thread.sleep(hasSent ? PAUSE_MILLIS : 0);
      hasSent = true;
      echoed = link.exchange(words, repeats, interval, timeout());
    }
    Map<BoardEndpoint, BoardRequest> silent = new LinkedHashMap<>();
    for (BoardEndpoint board : boards) {
      BoardRequest request = requests.apply(board);
      if (isDryRun() || echoed.containsKey(board)) {
        sent.accept(request.word() + "  " + board + ": " + request.meaning());
      } else {
        silent.put(board, request);
      }
    }
    silent.values().stream()
        .findFirst()
        .map(request -> request.meaning().split(" ", 2)[0])
        .ifPresent(
            action ->
                fail(
                    List.copyOf(silent.keySet()),
                    "no answer to " + action + " from %s; check power, link, address and --port."));
    return echoed;
  }

  /** Gives up on some boards, whose names replace the {@code %s} in the problem. */
  void fail(List<BoardEndpoint> failed, String problem) {
    if (!failed.isEmpty()) {
      boards.removeAll(failed);
      failures.add(problem.replace("%s", BoardEndpoint.names(failed)));
    }
  }

  void warn(String warning) {
    warnings.accept(warning);
  }

  /** Ends the command, with exit status 1 if any board failed. */
  void finish() {
    if (!failures.isEmpty()) {
      throw new FailureException(String.join(" Also: ", failures));
    }
  }

  @Override
  public void close() throws IOException {
    link.close();
    if (snmp != null) {
      snmp.close();
    }
  }
}
