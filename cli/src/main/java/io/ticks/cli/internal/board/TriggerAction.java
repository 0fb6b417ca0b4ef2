package io.ticks.cli.internal.board;

import io.ticks.cli.internal.InputException;
import io.ticks.cli.internal.board.Conversation.Order;
import io.ticks.protocol.CommandWord;
import io.ticks.protocol.LeapSeconds;
import io.ticks.protocol.internal.BoardOid;
import java.io.IOException;
import java.math.BigDecimal;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParentCommand;

/** {@code ticks board trigger}. */
@Command(
    name = "trigger",
    description = {
      "Fire the cameras at one exact time.",
      "Give one of --tai, --utc, --gps and --in. The time is rounded down to 8 ns."
    })
final class TriggerAction implements Callable<Integer> {
  private static final long NANOS_PER_SECOND = 1_000_000_000;
  private static final long LAST_STAMP_NANOS = (1L << 32) * NANOS_PER_SECOND;
  private static final Pattern SECONDS = Pattern.compile("\\d{1,20}(\\.\\d{1,9})?");

  @ParentCommand private BoardCommand parent;

  @Option(names = "--tai", paramLabel = "SECONDS.FRACTION", description = "TAI since 1970.")
  private @Nullable String tai;

  @Option(
      names = "--utc",
      paramLabel = "TIME",
      description = "UTC in ISO 8601, as in 2025-06-03T21:30:00.5Z.")
  private @Nullable String utc;

  @Option(names = "--gps", paramLabel = "SECONDS.FRACTION", description = "GPS time since 1980.")
  private @Nullable String gps;

  @Option(names = "--in", paramLabel = "TIME", description = "From now, as in 5s.")
  private @Nullable Duration in;

  @Option(
      names = "--force",
      description = "Send any time, for a board whose clock is neither this host's nor readable.")
  private boolean force;

  @Mixin private LeapSecondsOption leapSeconds;

  @Override
  public Integer call() throws IOException, InterruptedException {
    if (Stream.of(tai, utc, gps, in).filter(Objects::nonNull).count() != 1) {
      throw new InputException("'trigger' needs exactly one of --tai, --utc, --gps and --in.");
    }
    LeapSeconds table = leapSeconds.table(parent.err());
    long given = givenTime(table);
    try (Conversation talk = parent.converse()) {
      Map<Target, Reading> readings = talk.glance();
      long now = table.taiNanos(Instant.now()) + clockOffsetNanos(talk, readings, table);
      long wanted = in == null ? given : now + in.toNanos();
      long time = wanted - Math.floorMod(wanted, CommandWord.TRIGGER_GRID_NANOS);
      requireReachable(time, now, table);
      if (in == null && time != wanted) {
        talk.warn("the time is rounded down by " + (wanted - time) + " ns to the 8 ns grid.");
      }
      List<Target> idle =
          readings.entrySet().stream()
              .filter(entry -> Boolean.FALSE.equals(entry.getValue().flag(BoardOid.RUNNING_BIT)))
              .map(Map.Entry::getKey)
              .toList();
      if (!idle.isEmpty()) {
        talk.warn("a board that is not running stamps nothing: " + Target.names(idle) + ".");
      }
      Order order = new Order(CommandWord.externalTrigger(time), "trigger at " + text(time, table));
      // Never repeated: if only the echo was lost, the board might fire twice.
      talk.send(board -> order, 0, Duration.ZERO);
      talk.finish();
    }
    return 0;
  }

  private long givenTime(LeapSeconds table) {
    if (utc != null) {
      try {
        // The option's name gives the zone, where the text does not.
        return table.parseUtc(utc.matches(".*T[\\d:.]+") ? utc + "Z" : utc);
      } catch (IllegalArgumentException e) {
        throw new InputException("--utc: " + e.getMessage() + ".", e);
      }
    }
    if (gps != null) {
      return LeapSeconds.taiNanosOfGps(nanos("--gps", gps));
    }
    return tai == null ? 0 : nanos("--tai", tai);
  }

  static long nanos(String option, String seconds) {
    if (!SECONDS.matcher(seconds).matches()) {
      throw new InputException(
          option
              + ": '"
              + seconds
              + "' is not seconds with up to 9 decimals, as in 1579376359.25.");
    }
    BigDecimal nanos = new BigDecimal(seconds).movePointRight(9);
    if (nanos.compareTo(BigDecimal.valueOf(LAST_STAMP_NANOS)) >= 0) {
      throw new InputException(option + ": " + seconds + " is too far ahead; give it in seconds.");
    }
    return nanos.longValueExact();
  }

  /** How far the boards' clocks are from the host's. SNMP gives whole seconds only. */
  private static long clockOffsetNanos(
      Conversation talk, Map<Target, Reading> readings, LeapSeconds table) {
    List<Long> offsets = new ArrayList<>();
    for (Reading reading : readings.values()) {
      Long offset = reading.clockOffsetSeconds(table);
      if (offset != null) {
        offsets.add(offset);
      }
    }
    offsets.sort(null);
    if (!offsets.isEmpty() && offsets.get(offsets.size() - 1) - offsets.get(0) > 2) {
      talk.warn("the boards' clocks disagree, so they will not fire together; see 'status'.");
    }
    long median = offsets.isEmpty() ? 0 : offsets.get(offsets.size() / 2);
    if (Math.abs(median) <= 1) {
      return 0;
    }
    talk.warn(
        "board time is " + median + " s from this host's, so 'now' is taken from the boards.");
    return median * NANOS_PER_SECOND;
  }

  private void requireReachable(long time, long now, LeapSeconds table) {
    if (time < 0 || (!force && time <= now)) {
      throw new InputException(
          "%s is in the past; it is now %s.".formatted(text(time, table), text(now, table)));
    }
    if (!force && (time - now) / NANOS_PER_SECOND >= CommandWord.TRIGGER_RANGE_SECONDS - 1) {
      throw new InputException(
          text(time, table) + " is too far ahead; a board's 25 bits of seconds reach 388 days.");
    }
  }

  private static String text(long taiNanos, LeapSeconds table) {
    return "TAI %s (UTC %s)"
        .formatted(BigDecimal.valueOf(taiNanos, 9).toPlainString(), table.formatUtc(taiNanos));
  }
}
