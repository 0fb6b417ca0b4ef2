package io.ticks.coincidence.task;

import io.ticks.coincidence.model.AppSettings;
import io.ticks.coincidence.watch.Activity;
import io.ticks.coincidence.watch.AppMetrics;
import io.ticks.schemas.internal.registry.WireFormat;
import java.util.Map;

/** What outlives the task in one instance. {@code config} is that of Kafka Streams. */
public record Wiring(
    AppSettings settings,
    Map<String, Object> config,
    WireFormat wire,
    Activity activity,
    AppMetrics metrics,
    long startMillis) {}
