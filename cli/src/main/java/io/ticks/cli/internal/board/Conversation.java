package io.ticks.cli.internal.board;

import io.ticks.cli.internal.FailureException;
import io.ticks.cli.internal.InputException;
import io.ticks.protocol.CommandWord;
import io.ticks.protocol.internal.BoardOid;
import java.io.Closeable;
import java.io.IOException;
import java.io.PrintWriter;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Commands to a set of boards. A board that fails is left out from then on, and named at the end.
 */
final class Conversation implements Closeable {
  /** A word, and what it means to an operator. */
  record Order(CommandWord word, String meaning) {}

  // The pause that the boards' usual controller leaves between commands.
  private static final long PAUSE_MILLIS = 50;

  private final BoardOptions options;
  private final Duration timeout;
  private final int retries;
  private final PrintWriter out;
  private final PrintWriter err;
  private final List<Target> boards;
  private final List<String> failures = new ArrayList<>();
  private final Set<Target> unsendable = new HashSet<>();
  private final CommandLink link;
  private @Nullable SnmpLink snmp;
  private boolean hasSent;

  Conversation(BoardOptions options, PrintWriter out, PrintWriter err) throws IOException {
    this.options = options;
    this.out = out;
    this.err = err;
    timeout = options.timeout();
    retries = options.retries();
    boards = new ArrayList<>(options.targets(err));
    requireOwnPorts(boards, "command_port", Target::commandPort);
    link =
        new CommandLink(
            (board, e) -> {
              if (unsendable.add(board)) {
                warn("cannot send to " + board + ": " + e.getMessage() + ".");
              }
            });
  }

  /** Without this, one board would answer for all that share its address. */
  static void requireOwnPorts(List<Target> boards, String column, Function<Target, Integer> port) {
    Map<String, Target> seen = new HashMap<>();
    for (Target board : boards) {
      String endpoint = board.address().getHostAddress() + ":" + port.apply(board);
      Target other = seen.put(endpoint, board);
      if (other != null) {
        throw new InputException(
            "telescopes %d and %d would both be asked at %s; give each its own %s in the array file."
                .formatted(other.telescopeId(), board.telescopeId(), endpoint, column));
      }
    }
  }

  /** The boards that have not failed. */
  List<Target> boards() {
    return List.copyOf(boards);
  }

  boolean isDryRun() {
    return options.dryRun();
  }

  Duration timeout() {
    return timeout;
  }

  int retries() {
    return retries;
  }

  /** For checks on the side. Commands work without SNMP, so it waits only briefly. */
  SnmpLink snmp() throws IOException {
    if (snmp == null) {
      snmp = new SnmpLink(options.community(), timeout.dividedBy(8), 1);
    }
    return snmp;
  }

  /** The status word and clock of each board that answers SNMP. */
  Map<Target, Reading> glance() throws IOException {
    return isDryRun() ? Map.of() : snmp().read(boards, BoardOid.STATUS, BoardOid.TAI_SECONDS);
  }

  /** Sends an order that does no harm when it comes twice. */
  void send(Function<Target, Order> orders) throws IOException, InterruptedException {
    send(orders, retries, timeout);
  }

  /** Returns the {@code nanoTime} of each echo. */
  Map<Target, Long> send(Function<Target, Order> orders, int repeats, Duration interval)
      throws IOException, InterruptedException {
    Map<Target, CommandWord> words = new LinkedHashMap<>();
    boards.forEach(board -> words.put(board, orders.apply(board).word()));
    Map<Target, Long> echoed = Map.of();
    if (!isDryRun()) {
      Thread.sleep(hasSent ? PAUSE_MILLIS : 0);
      hasSent = true;
      echoed = link.exchange(words, repeats, interval, timeout);
    }
    Map<Target, Order> silent = new LinkedHashMap<>();
    for (Target board : boards) {
      Order order = orders.apply(board);
      if (isDryRun() || echoed.containsKey(board)) {
        out.println(order.word() + "  " + board + ": " + order.meaning());
      } else {
        silent.put(board, order);
      }
    }
    silent.values().stream()
        .findFirst()
        .map(order -> order.meaning().split(" ", 2)[0])
        .ifPresent(
            action ->
                fail(
                    List.copyOf(silent.keySet()),
                    "no answer to " + action + " from %s; check power, link, address and --port."));
    return echoed;
  }

  /** Gives up on some boards, whose names replace the {@code %s} in the problem. */
  void fail(List<Target> failed, String problem) {
    if (!failed.isEmpty()) {
      boards.removeAll(failed);
      failures.add(problem.replace("%s", Target.names(failed)));
    }
  }

  void warn(String warning) {
    err.println("ticks: warning: " + warning);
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
