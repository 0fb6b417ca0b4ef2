package io.ticks.cli.internal.board;

import io.ticks.cli.internal.option.LeapSecondsOption;
import io.ticks.errors.InputException;
import io.ticks.protocol.LeapSeconds;
import java.io.IOException;
import java.time.Duration;
import java.util.Objects;
import java.util.concurrent.Callable;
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
    if (in == null) {
      parent.control().triggerAt(givenTime(table), force, table);
    } else {
      parent.control().triggerIn(in, force, table);
    }
    return 0;
  }

  private long givenTime(LeapSeconds table) {
    if (utc != null) {
      try {
        return table.parseUtc(utc);
      } catch (IllegalArgumentException e) {
        throw new InputException("--utc: " + e.getMessage() + ".", e);
      }
    }
    if (gps != null) {
      return LeapSeconds.taiNanosOfGps(BoardArguments.nanos("--gps", gps));
    }
    return BoardArguments.nanos("--tai", Objects.requireNonNull(tai));
  }
}
