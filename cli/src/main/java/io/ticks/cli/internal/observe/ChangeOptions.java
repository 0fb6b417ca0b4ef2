package io.ticks.cli.internal.observe;

import io.ticks.cli.internal.Messages;
import io.ticks.cli.internal.option.ArrayOption;
import io.ticks.cli.internal.option.ClusterOptions;
import io.ticks.cli.internal.option.TaiText;
import io.ticks.cli.internal.option.TargetOptions;
import io.ticks.client.Cluster;
import io.ticks.client.ObservationPublisher;
import io.ticks.client.ObservationReader;
import io.ticks.engine.model.ObservationSchedule;
import io.ticks.engine.model.ObservationSettings;
import io.ticks.engine.model.ScheduledObservation;
import io.ticks.errors.InputException;
import io.ticks.protocol.LeapSeconds;
import io.ticks.schemas.Observation;
import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.function.LongFunction;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;

/** What a start and a stop share: which subarray changes, when, and on which cluster. */
final class ChangeOptions {
  private static final long NANOS_PER_SECOND = 1_000_000_000;
  private static final Duration SHORTLY = Duration.ofMillis(3500);

  @Option(names = "--subarray", paramLabel = "N", description = "The subarray. Default: 1.")
  int subarray = 1;

  @Option(
      names = "--at",
      paramLabel = "TIME",
      description =
          "From when: TAI as SECONDS.FRACTION, or UTC in ISO 8601. Default: about 3 s from now, and the command returns then.")
  private @Nullable String at;

  @Mixin ArrayOption array;
  @Mixin private ClusterOptions clusterOptions;

  /** Publishes the record for the chosen time, and says what it did. */
  void publish(LongFunction<Observation> recordAt, CommandSpec spec) throws InterruptedException {
    LeapSeconds leapSeconds = LeapSeconds.system();
    long nanos = at == null ? shortly(leapSeconds) : TaiText.nanos("--at", at.strip(), leapSeconds);
    // Wrong flags are refused before the cluster is asked.
    Observation record = recordAt.apply(nanos);
    Cluster cluster = clusterOptions.cluster();
    cluster.requireReachable();
    try (ObservationReader reader =
        ObservationReader.open(cluster, array.optional(), Messages.of(spec))) {
      if (at == null) {
        nanos = shortly(leapSeconds);
        record = recordAt.apply(nanos);
      }
      ObservationSchedule.Ruling ruling = ObservationPublisher.publish(cluster, reader, record);
      ruling
          .started()
          .map(ScheduledObservation::settings)
          .ifPresent(
              started ->
                  TargetOptions.locate(
                      started.rule().pointing(), started.startNanos(), Messages.of(spec)));
      ChangeText text = new ChangeText(ruling, leapSeconds);
      long nowNanos = leapSeconds.taiNanos(Instant.now());
      text.warning(nowNanos).ifPresent(Messages.of(spec));
      if (at == null) {
        TimeUnit.NANOSECONDS.sleep(nanos - nowNanos);
      }
      text.lines().forEach(spec.commandLine().getOut()::println);
    }
  }

  /** The settings of an observation that was accepted. */
  ObservationSettings settingsOf(long obsId) throws InterruptedException {
    Cluster cluster = clusterOptions.cluster();
    cluster.requireReachable();
    try (ObservationReader reader = ObservationReader.open(cluster, Optional.empty(), line -> {})) {
      return reader
          .observations()
          .byId(obsId)
          .orElseThrow(
              () ->
                  new InputException(
                      "--like: there is no observation " + obsId + "; see 'ticks observe list'."))
          .settings();
    }
  }

  private static long shortly(LeapSeconds leapSeconds) {
    return leapSeconds.taiNanos(Instant.now().plus(SHORTLY)) / NANOS_PER_SECOND * NANOS_PER_SECOND;
  }
}
