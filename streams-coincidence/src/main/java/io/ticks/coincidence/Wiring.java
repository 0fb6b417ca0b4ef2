package io.ticks.coincidence;

import io.ticks.schemas.internal.registry.WireFormat;

/** What the processors of one instance share. */
record Wiring(
    AppSettings settings,
    int inputPartitions,
    WireFormat wire,
    InputEnds ends,
    CommitPace pace,
    AppMetrics metrics,
    long startMillis) {}
