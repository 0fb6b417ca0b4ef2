package io.ticks.control;

import io.ticks.control.StampFeed.Stamp;
import io.ticks.protocol.TriggerClass;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.LongSummaryStatistics;
import java.util.Map;
import java.util.Set;
import java.util.function.BinaryOperator;
import java.util.function.Consumer;

/**
 * Fires the cameras again and again, and compares each board's stamps with the times it was given.
 */
final class TriggerVerifier {
  /** How far from its time a stamp may lie. It covers cables and a camera's trigger logic. */
  static final long REACH_NANOS = 10_000;

  private static final Duration POLL = Duration.ofMillis(20);
  private static final long SETTLE_NANOS = 120_000_000;
  private static final int MAX_LATE_COMMANDS = 3;

  private final ControlSession session;
  private final StampFeed feed;
  private final ExternalTrigger trigger;
  private final Map<BoardEndpoint, List<Long>> errors = new LinkedHashMap<>();

  /** For each board, the stamps just beyond reach, from which chance is estimated. */
  private final Map<BoardEndpoint, Integer> bystanders = new HashMap<>();

  private final Set<BoardEndpoint> unmarked = new HashSet<>();

  private int shots;

  TriggerVerifier(ControlSession session, ExternalTrigger trigger, StampFeed feed) {
    this.session = session;
    this.trigger = trigger;
    this.feed = feed;
    session.boards().forEach(board -> errors.put(board, new ArrayList<>()));
  }

  void fireAt(long time, BoardClock clock) throws IOException, InterruptedException {
    trigger.send(time);
    collect(time, clock);
  }

  /** A board holds one trigger at a time, so each is ordered when the one before has come back. */
  void fireUpTo(int count, BoardClock clock, long leadNanos)
      throws IOException, InterruptedException {
    int late = 0;
    while (shots < count && !session.boards().isEmpty()) {
      long time = clock.triggerTimeIn(leadNanos);
      trigger.send(time);
      // A host that stalled may have ordered a time that was over, which is no fault of the boards.
      if (clock.taiNanos() < time - leadNanos / 3 || ++late > MAX_LATE_COMMANDS) {
        collect(time, clock);
      }
    }
  }

  void report(Consumer<String> results) {
    for (BoardEndpoint board : session.boards()) {
      results.accept(board + ": " + summary(errors.getOrDefault(board, List.of()), shots));
      // The bystanders' span is 100 times the reach's.
      if (unmarked.contains(board) && bystanders.getOrDefault(board, 0) > shots) {
        session.warn(
            board + " has so many other triggers that some may have been taken for these.");
      }
    }
    session.fail(
        session.boards().stream()
            .filter(b -> errors.getOrDefault(b, List.of()).size() < shots)
            .toList(),
        "%s did not stamp every trigger; check that it runs and sends here, and that a camera or a cable leads its trigger output back to its input.");
  }

  private void collect(long time, BoardClock clock) throws InterruptedException {
    shots++;
    Comparator<Stamp> likeliest =
        Comparator.comparing((Stamp stamp) -> !isSoftware(stamp))
            .thenComparingLong(stamp -> Math.abs(stamp.taiNanos() - time));
    Map<BoardEndpoint, Stamp> found = new HashMap<>();
    Set<BoardEndpoint> open = new HashSet<>(session.boards());
    long deadline = Math.max(time, clock.taiNanos()) + session.timeout().toNanos();
    // After the first match, a better one may lie in the next bunch.
    while (clock.taiNanos() < (open.isEmpty() ? time + SETTLE_NANOS : deadline)) {
      feed.poll(
          POLL,
          stamp -> {
            long error = stamp.taiNanos() - time;
            if (Math.abs(error) <= REACH_NANOS) {
              found.merge(stamp.board(), stamp, BinaryOperator.minBy(likeliest));
            } else if (error < 0 && error > -200 * REACH_NANOS) {
              bystanders.merge(stamp.board(), 1, Integer::sum);
            }
            if (found.containsKey(stamp.board())) {
              open.remove(stamp.board());
            }
          });
    }
    found.forEach(
        (board, stamp) -> {
          errors.getOrDefault(board, new ArrayList<>()).add(stamp.taiNanos() - time);
          if (!isSoftware(stamp)) {
            unmarked.add(board);
          }
        });
  }

  private static boolean isSoftware(Stamp stamp) {
    return TriggerClass.of(stamp.spi()) == TriggerClass.SOFTWARE;
  }

  private static String summary(List<Long> errors, int shots) {
    String stamped = errors.size() + " of " + shots + " stamped";
    if (errors.size() < 2) {
      return errors.isEmpty() ? stamped : "%s, error %+d ns".formatted(stamped, errors.get(0));
    }
    LongSummaryStatistics all = errors.stream().mapToLong(Long::longValue).summaryStatistics();
    double squares =
        errors.stream().mapToDouble(e -> Math.pow((double) e - all.getAverage(), 2)).sum();
    return String.format(
        Locale.ROOT,
        "%s, mean error %+.2f ns, spread %.2f ns, from %+d to %+d ns",
        stamped,
        all.getAverage(),
        Math.sqrt(squares / (errors.size() - 1)),
        all.getMin(),
        all.getMax());
  }
}
