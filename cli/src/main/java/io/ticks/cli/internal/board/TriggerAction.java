package io.ticks.cli.internal.board;

import io.ticks.cli.internal.Messages;
import io.ticks.cli.internal.option.ClusterOptions;
import io.ticks.cli.internal.option.LeapSecondsOption;
import io.ticks.control.BoardEndpoint;
import io.ticks.control.StampFeed;
import io.ticks.control.TriggerTime;
import io.ticks.errors.InputException;
import io.ticks.protocol.LeapSeconds;
import java.io.IOException;
import java.net.BindException;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParentCommand;
import picocli.CommandLine.Spec;

/** {@code ticks board trigger}. */
@Command(
    name = "trigger",
    description = {
      "Fire the cameras at one exact time.",
      "Give one of --tai, --utc, --gps and --in. The time is rounded down to 8 ns."
    })
final class TriggerAction implements Callable<Integer> {
  private static final int MAX_COUNT = 100_000;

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

  @Option(
      names = "--verify",
      description =
          "Wait for the stamps, and give their error. They are read from the boards' ports, or from"
              + " Kafka if a receiver has those. It needs no time.")
  private boolean verify;

  @Option(
      names = "--count",
      paramLabel = "N",
      description = "With --verify: how often to fire. Default: 1.")
  private int count = 1;

  @Mixin private ClusterOptions cluster;
  @Mixin private LeapSecondsOption leapSeconds;
  @Spec private CommandSpec spec;

  @Override
  public Integer call() throws IOException, InterruptedException {
    long times = Stream.of(tai, utc, gps, in).filter(Objects::nonNull).count();
    if (times > 1 || (times == 0 && !verify)) {
      throw new InputException("'trigger' needs exactly one of --tai, --utc, --gps and --in.");
    }
    if (count < 1 || count > MAX_COUNT || (count > 1 && !verify)) {
      throw new InputException("--count goes with --verify, and is 1 to " + MAX_COUNT + ".");
    }
    LeapSeconds table = leapSeconds.table(parent.err());
    if (!verify) {
      parent.control().trigger(time(table), force, table);
      return 0;
    }
    parent.options().refuseDryRun("--verify");
    TriggerTime first = times == 0 ? null : time(table);
    List<BoardEndpoint> boards = parent.options().targets(parent.err());
    try (StampFeed feed = feed(boards)) {
      parent.control(boards).verify(first, count, feed, force, table);
    }
    return 0;
  }

  private StampFeed feed(List<BoardEndpoint> boards) throws IOException, InterruptedException {
    if (spec.commandLine().getParseResult().hasMatchedOption("--bootstrap-server")) {
      return ClusterStamps.open(cluster.cluster(), boards, Messages.of(spec));
    }
    try {
      return StampFeed.fromPorts(boards);
    } catch (BindException e) {
      Messages.of(spec)
          .accept("a receiver has the boards' ports, so the stamps are read from Kafka.");
      return ClusterStamps.open(cluster.cluster(), boards, Messages.of(spec));
    }
  }

  private TriggerTime time(LeapSeconds table) {
    return in == null
        ? new TriggerTime(givenTime(table), false)
        : new TriggerTime(in.toNanos(), true);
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
