package io.ticks.cli.internal.observe;

import io.ticks.array.Direction;
import io.ticks.array.Target;
import io.ticks.array.TelescopeArray;
import io.ticks.array.Track;
import io.ticks.cli.internal.Messages;
import io.ticks.cli.internal.option.ArrayOption;
import io.ticks.cli.internal.option.ClusterOptions;
import io.ticks.cli.internal.option.FormatOption;
import io.ticks.cli.internal.print.RecordPrinter;
import io.ticks.client.Cluster;
import io.ticks.client.ObservationReader;
import io.ticks.engine.model.ObservationRecords;
import io.ticks.engine.model.Rule;
import io.ticks.engine.model.ScheduledObservation;
import io.ticks.protocol.LeapSeconds;
import io.ticks.schemas.Observation;
import io.ticks.schemas.ObservationTelescope;
import java.time.Instant;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import org.apache.avro.Schema;
import org.apache.avro.SchemaBuilder;
import org.apache.avro.generic.GenericData;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

/** {@code ticks observe list}. */
@Command(
    name = "list",
    description = {
      "List the observations by their starts, and then the records that were refused.",
      "Give the app's --array to see those that it refuses for an unknown telescope."
    })
final class ObserveList implements Callable<Integer> {
  private static final long NANOS_PER_SECOND = 1_000_000_000;
  private static final Schema ROW =
      SchemaBuilder.record("ListedObservation")
          .fields()
          .requiredLong("obs_id")
          .requiredLong("sb_id")
          .requiredInt("subarray")
          .requiredString("state")
          .optionalLong("start_tai_seconds")
          .optionalInt("start_nanoseconds")
          .optionalLong("end_tai_seconds")
          .optionalInt("end_nanoseconds")
          .name("telescope_ids")
          .type()
          .array()
          .items()
          .intType()
          .noDefault()
          .requiredString("message")
          .endRecord();

  @Mixin private FormatOption format;
  @Mixin private ArrayOption array;
  @Mixin private ClusterOptions clusterOptions;
  @Spec private CommandSpec spec;

  @Override
  public Integer call() throws InterruptedException {
    Optional<TelescopeArray> known = array.optional();
    Cluster cluster = clusterOptions.cluster();
    cluster.requireReachable();
    try (ObservationReader reader = ObservationReader.open(cluster, known, Messages.of(spec));
        RecordPrinter printer = format.printer(ROW, spec.commandLine().getOut())) {
      if (!reader.hasTopic()) {
        Messages.of(spec)
            .accept(
                "there is no topic "
                    + cluster.topics().observations()
                    + " yet. Is --topic-prefix right?");
      }
      long nowNanos = LeapSeconds.system().taiNanos(Instant.now());
      reader
          .observations()
          .all()
          .forEach(observation -> printer.print(accepted(observation, nowNanos)));
      reader.rulings().stream()
          .filter(ruling -> !ruling.accepted())
          .forEach(ruling -> printer.print(row(ruling.record(), "refused", ruling.refusal())));
    }
    return 0;
  }

  private static GenericData.Record accepted(ScheduledObservation observation, long nowNanos) {
    String state =
        observation.isCancelled()
            ? "cancelled"
            : nowNanos < observation.startNanos()
                ? "queued"
                : observation.holds(nowNanos) ? "running" : "ended";
    Rule rule = observation.settings().rule();
    GenericData.Record row =
        row(
            ObservationRecords.start(observation.settings()),
            state,
            "window " + rule.windowNanos() + " ns, " + target(rule.pointing()));
    putTime(row, "start", observation.startNanos());
    if (observation.hasEnd() || nowNanos >= observation.endNanos()) {
      putTime(row, "end", observation.endNanos());
    }
    return row;
  }

  private static String target(@Nullable Target target) {
    if (target instanceof Direction fixed) {
      return "pointing " + fixed.altitudeDegrees() + "," + fixed.azimuthDegrees();
    }
    return target instanceof Track track
        ? "tracking " + track.rightAscensionDegrees() + "," + track.declinationDegrees()
        : "no target of its own";
  }

  private static void putTime(GenericData.Record row, String which, long nanos) {
    row.put(which + "_tai_seconds", nanos / NANOS_PER_SECOND);
    row.put(which + "_nanoseconds", (int) (nanos % NANOS_PER_SECOND));
  }

  private static GenericData.Record row(Observation record, String state, String message) {
    GenericData.Record row = new GenericData.Record(ROW);
    row.put("obs_id", record.getObsId());
    row.put("sb_id", record.getSbId());
    row.put("subarray", record.getSubarray());
    row.put("state", state);
    row.put(
        "telescope_ids",
        record.getTelescopes().stream().map(ObservationTelescope::getTelescopeId).toList());
    row.put("message", message);
    return row;
  }

  static String telescopes(Observation record) {
    return record.getTelescopes().stream()
        .map(telescope -> String.valueOf(telescope.getTelescopeId()))
        .collect(Collectors.joining(","));
  }
}
