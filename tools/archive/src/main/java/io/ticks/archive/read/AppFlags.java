package io.ticks.archive.read;

import io.ticks.array.Target;
import io.ticks.client.Cluster;
import io.ticks.client.TopicReader;
import io.ticks.engine.model.ObservationSettings;
import io.ticks.engine.model.Rule;
import io.ticks.engine.model.TargetFields;
import io.ticks.schemas.AppStart;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.common.errors.InterruptException;
import org.jspecify.annotations.Nullable;

/** The target and the keeping rules that the app was started with. */
public record AppFlags(AppStart start) {
  /** Those of the last start by this time, if any start had flags. */
  public static Optional<AppFlags> at(Cluster cluster, long millis) {
    AppStart last = null;
    try (TopicReader reader =
        TopicReader.open(
            cluster, Map.of(cluster.topics().appStarts(), AppStart.class), true, line -> {})) {
      for (var ends = reader.ends(); !reader.hasReached(ends); ) {
        for (SpecificRecord record : reader.poll(Duration.ofMillis(100))) {
          last = record instanceof AppStart start && start.getStartMs() <= millis ? start : last;
        }
      }
    } catch (InterruptedException e) {
      throw new InterruptException(e);
    }
    return Optional.ofNullable(last).map(AppFlags::new);
  }

  public @Nullable Target target() {
    return TargetFields.get(start);
  }

  /** When its target took over from the published pointings, or 0 if it has none. */
  long targetSinceMillis() {
    return target() == null ? 0 : start.getStartMs();
  }

  /** An observation keeps what the app keeps. Only outside one does the app's target hold. */
  ObservationSettings applyTo(ObservationSettings own) {
    Integer muonBit = start.getMuonBit();
    Rule rule = own.rule();
    return new ObservationSettings(
        own.obsId(),
        own.sbId(),
        own.subarray(),
        own.startNanos(),
        own.telescopes(),
        own.obsId() > 0
            ? rule
            : new Rule(
                rule.windowNanos(),
                rule.minTelescopes(),
                rule.minPerType(),
                rule.excludedClasses(),
                target()),
        own.policy()
            .over(
                own.policy()
                    .keeping(
                        muonBit == null ? OptionalInt.empty() : OptionalInt.of(muonBit),
                        start.getSampleLone())));
  }
}
