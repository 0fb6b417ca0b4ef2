package io.ticks.cli.internal.cluster;

import io.ticks.array.Direction;
import io.ticks.cli.internal.option.ArrayOption;
import io.ticks.cli.internal.option.ClusterOptions;
import io.ticks.cli.internal.option.TaiText;
import io.ticks.client.Cluster;
import io.ticks.client.PointingPublisher;
import io.ticks.errors.InputException;
import io.ticks.protocol.LeapSeconds;
import java.time.Instant;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code ticks point}. */
@Command(
    name = "point",
    description = {
      "Publish a subarray's pointing, which the app applies with no restart.",
      "A pointing needs 1 s of notice, and the command returns once that has passed."
    },
    footer = "%nExample: ticks point 70,180 --subarray 2 --from 2027-01-05T21:30:00Z")
public final class PointCommand implements Callable<Integer> {

  @Parameters(
      paramLabel = "ALT,AZ",
      description = "Altitude and azimuth in degrees. Azimuth runs from north through east.")
  private Direction direction;

  @Option(names = "--subarray", paramLabel = "N", description = "The subarray. Default: 1.")
  private int subarray = 1;

  @Option(
      names = "--from",
      paramLabel = "TIME",
      description =
          "From when it applies: TAI as SECONDS.FRACTION, or UTC in ISO 8601. Default: at once,"
              + " which also cancels the subarray's earlier and scheduled pointings.")
  private @Nullable String from;

  @Mixin private ArrayOption array;
  @Mixin private ClusterOptions clusterOptions;
  @Spec private CommandSpec spec;

  @Override
  public Integer call() throws InterruptedException {
    LeapSeconds leapSeconds = LeapSeconds.system();
    long fromNanos = from == null ? 0 : TaiText.nanos("--from", from.strip(), leapSeconds);
    requireKnownSubarray();
    Cluster cluster = clusterOptions.cluster();
    cluster.requireReachable();
    Instant inEffect = PointingPublisher.publish(cluster, subarray, fromNanos, direction);
    if (fromNanos != 0 && fromNanos < leapSeconds.taiNanos(inEffect)) {
      spec.commandLine()
          .getErr()
          .println(
              "ticks: --from has passed by this host's clock; triggers until now keep the old pointing.");
    }
    spec.commandLine()
        .getOut()
        .println(
            "Subarray %s points at altitude %s, azimuth %s from %s."
                .formatted(
                    subarray,
                    direction.altitudeDegrees(),
                    direction.azimuthDegrees(),
                    fromNanos == 0 ? "now on" : leapSeconds.formatUtc(fromNanos) + " (UTC)"));
    return 0;
  }

  private void requireKnownSubarray() {
    boolean known =
        array
            .optional()
            .map(given -> given.telescopes().stream().anyMatch(t -> t.subarray() == subarray))
            .orElse(subarray >= 0);
    if (!known) {
      throw new InputException("no telescope is in subarray " + subarray + "; check --subarray.");
    }
  }
}
